// Draws ICS forms from data.json. Every string in it is shown as text, and never evaluated.
#import "common.typ": draw-map, house-style
#let data = json("data.json")
#let rule = 0.6pt + black
#let hair = 0.4pt + luma(110)
#let pad = (x: 4pt, y: 3.5pt)

#set document(title: data.title)
#show: house-style
#set text(size: 9.5pt)
#set par(leading: 0.42em, spacing: 0.5em)

#let fr(items) = items.map(each => each.width * 1fr)
#let heading-of(part) = text(size: 8.5pt, weight: "bold", {
  part.number + ". " + part.label + if not part.label.ends-with("?") { ":" }
})

#let post(each) = block(width: 100%, stroke: rule, inset: 3.5pt, breakable: false, spacing: 4pt, text(size: 8pt)[
  *#each.title* \ #each.name #box(height: 5pt)
])

#let draw-chart(chart) = {
  grid(
    columns: (1fr, 1.2fr, 1fr), gutter: 10pt, align: horizon,
    [], chart.command.map(post).join(),
    if chart.staff.len() > 0 { block(stroke: (left: hair), inset: (left: 6pt), chart.staff.map(post).join()) },
  )
  if chart.limbs.len() == 0 { return }
  block(width: 100%, spacing: 0pt, align(center, line(angle: 90deg, length: 8pt, stroke: rule)))
  block(width: 100%, stroke: (top: rule), inset: (top: 6pt), spacing: 0pt, grid(
    columns: (1fr,) * calc.clamp(chart.limbs.len(), 4, 5), gutter: 8pt,
    ..chart.limbs.map(limb => limb.map(each => std.pad(left: each.depth * 7pt, post(each))).join()),
  ))
}

#let draw-table(part) = {
  let columns = part.columns.len()
  let filled = if part.value == none { () } else { part.value }
  let spare = part.spare_rows * columns
  let title = if part.label == "" { () } else { (table.cell(colspan: columns, heading-of(part)),) }
  block(spacing: 0pt, table(
    columns: part.columns.map(each => each.at(1) * 1fr), stroke: hair, inset: (x: 4pt, y: 5pt),
    table.header(..title, ..part.columns.map(each => text(size: 8pt, weight: "semibold", each.at(0)))),
    ..filled.flatten().map(each => text(size: 9pt, each)),
    ..(box(height: 6pt),) * spare,
  ))
}

#let draw(part) = {
  if "blocks" in part { return part.blocks.map(draw).join() }
  if part.columns.len() > 0 { return draw-table(part) }
  let value = part.value
  let body = if value == none { none } else if part.figure == "map" {
    align(center, draw-map(value, (part.height - 0.1) * 1in))
  } else if part.figure == "chart" { draw-chart(value) } else if part.height > 0.8 {
    par(leading: 0.55em, text(size: 10.5pt, value))
  } else { value }
  // The heading repeats on each page of a long block. The first column only reserves writing space.
  block(inset: pad, width: 100%, spacing: 0pt, grid(
    columns: (0pt, 1fr), row-gutter: 5pt,
    grid.header([], heading-of(part)),
    box(height: calc.max(part.height * 1in, 7pt)), body,
  ))
}

#let draw-row(parts) = block(spacing: 0pt, grid(
  columns: fr(parts), stroke: rule, align: top, ..parts.map(draw),
))

#let folio = context [Page #counter(page).display() of #counter(page).final().first()]
#let stamp(marks) = text(weight: "bold", fill: rgb("#a81822"), marks.join(" · "))
#let watermark(marks) = if marks.len() > 0 {
  rotate(-40deg, text(size: 70pt, weight: "bold", fill: luma(0).transparentize(93%), marks.join(" ")))
}
#let footer(name, marks) = text(size: 8.5pt, grid(
  columns: (1fr, auto, 1fr), align: (left, center, right), strong(name), stamp(marks), folio,
))
#let contents-entry(title) = place(hide(heading(title)))

#let draw-sheet(sheet) = page(
  flipped: sheet.is_landscape,
  margin: (x: 0.5in, top: 1.35in, bottom: if sheet.foot.len() > 0 { 1.2in } else { 0.6in }),
  header-ascent: 0pt, footer-descent: 4pt,
  background: watermark(sheet.marks),
  header: {
    align(center, block(below: 7pt, text(size: 13pt, weight: "bold", upper(sheet.title + " (" + sheet.name + ")"))))
    draw-row(sheet.head)
  },
  footer: {
    if sheet.foot.len() > 0 {
      let signature = block(inset: pad, text(size: 8.5pt, weight: "bold")[Signature:])
      block(spacing: 0pt, grid(columns: (3fr, 1fr), stroke: rule, draw-row(sheet.foot), signature))
    }
    block(above: 5pt, footer(sheet.name, sheet.marks))
  },
  {
    contents-entry(sheet.entry)
    for parts in sheet.body { if parts.len() == 0 { pagebreak() } else { draw-row(parts) } }
  },
)

#let plain-page(name, body) = page(
  margin: 0.6in, background: watermark(data.marks), footer: footer(name, data.marks), body,
)

#if data.cover != none {
  let cover = data.cover
  plain-page("Incident Action Plan", align(center, {
    v(0.5in)
    text(size: 16pt, tracking: 1.5pt)[INCIDENT ACTION PLAN]
    block(above: 16pt, below: 14pt, text(size: 30pt, weight: "bold", cover.incident))
    for line in cover.lines { block(spacing: 9pt, text(size: 13pt, line)) }
    v(0.3in)
    if data.map != none { block(stroke: rule, inset: 6pt, draw-map(data.map, 4.4in)) }
  }))
  plain-page("Contents", {
    set text(size: 11pt)
    show outline.entry: set block(above: 9pt)
    outline(title: "Contents")
  })
}
#data.sheets.map(draw-sheet).join()
#if data.cover != none and data.map != none {
  plain-page("Map", {
    heading[Map]
    block(above: 10pt, below: 8pt, stroke: rule, inset: 6pt, draw-map(data.map, 7.1in))
    let legend = data.map.at("legend", default: none)
    if legend != none { block(below: 8pt, image(bytes(legend), format: "svg", width: 7.1in, alt: "Legend")) }
    [Shaded in red: the latest perimeter. Thin lines mark jurisdiction boundaries. Not for navigation.]
  })
}
#for each in data.attachments {
  for number in range(1, each.pages + 1) {
    plain-page(each.title, {
      if number == 1 { contents-entry(each.title) }
      image(each.file, page: number, width: 100%, height: 100%, fit: "contain")
    })
  }
}
