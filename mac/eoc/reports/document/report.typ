// An EOC's situation report. Every string in data.json is shown as text, and never evaluated.
#import "common.typ": house-style
#let data = json("data.json")
#let first = data.first_page
#let (navy, alarm) = (rgb("#17315f"), rgb("#a81822"))
#let quiet = text.with(size: 8.5pt, fill: luma(75))
#let marks = text(weight: "bold", fill: alarm, data.marks.join(" · "))
// The text color and the background of each status.
#let tones = (
  green: (rgb("#14612f"), rgb("#e2f4e7")),
  yellow: (rgb("#744700"), rgb("#fdf1d6")),
  red: (white, alarm),
  blue: (rgb("#2152c4"), rgb("#eaf0fe")),
)

#show: house-style
#set document(title: data.title + ": " + data.eoc)
#set text(size: 10pt)
#set par(leading: 0.5em, spacing: 0.8em)
#set page(margin: (x: 0.65in, top: 0.6in, bottom: 0.75in), footer: quiet(grid(
  columns: (1fr, auto, auto), column-gutter: 18pt,
  first.eoc + ", " + data.title, marks,
  context [Page #counter(page).display() of #counter(page).final().first()],
)))
#show heading: set text(size: 11.5pt, fill: navy)
#show heading: set block(above: 13pt, below: 6pt)

#let rest(shown, all) = if all.len() > shown.len() {
  quiet[And #(all.len() - shown.len()) more on the following pages.]
}

#let overview = {
  grid(
    columns: (1fr, auto), align: (left + bottom, right + bottom), column-gutter: 12pt,
    stack(spacing: 8pt, text(size: 12pt, weight: "semibold", first.eoc),
      text(size: 24pt, weight: "bold", fill: navy, data.title)),
    text(size: 15pt, marks),
  )
  block(above: 9pt, below: 7pt, line(length: 100%, stroke: 1.5pt + navy))
  grid(
    columns: (1fr,) * calc.max(data.particulars.len(), 3), column-gutter: 10pt,
    ..data.particulars.map(each => [#quiet(each.title) \ #text(size: 9pt, each.text)]),
  )
  if data.notice != "" { par(text(fill: alarm, data.notice)) }
  if first.summary != "" {
    heading[Summary]
    text(size: 10.5pt, first.summary)
    if first.is_summary_cut { quiet[ It is given in full on page 2.] }
  }
  heading(if data.compared_with == "" [Key figures] else [
    Key figures #quiet(weight: "regular")[with the change since #data.compared_with]
  ])
  grid(
    columns: (1fr,) * 6, gutter: 3pt, inset: 5pt, fill: (x, y) => if y * 6 + x < data.figures.len() { luma(244) },
    ..data.figures.map(each => stack(
      spacing: 4pt,
      [#text(size: 15pt, weight: "bold", each.value) #quiet(each.change)],
      quiet(size: 8pt, each.label),
    )),
  )
  if data.lifelines.len() > 0 {
    heading[Community Lifelines]
    grid(columns: (1fr,) * 4, gutter: 3pt, ..data.lifelines.map(each => {
      let (ink, wash) = tones.at(each.color, default: (luma(60), luma(236)))
      grid.cell(fill: wash, inset: 5pt, text(size: 9pt, fill: ink, [#each.name \ #strong(each.status)]))
    }))
  }
  block(above: 13pt, grid(
    columns: (1fr,) * (if data.compared_with == "" { 1 } else { 2 }), column-gutter: 16pt,
    {
      heading[Incidents, in priority order]
      set text(size: 9pt)
      if first.incidents.len() == 0 [No incident is open.]
      list(spacing: 5pt, ..first.incidents.map(((name, figures)) => [#strong(name): #figures]))
      rest(first.incidents, data.incidents)
    },
    ..if data.compared_with != "" {
      ({
        heading[Since #data.compared_with]
        set text(size: 9pt)
        if first.changes.len() == 0 [The figures have not changed.]
        list(spacing: 5pt, ..first.changes)
        rest(first.changes, data.changes)
      },)
    },
  ))
  if first.highlights.len() > 0 {
    heading[Highlights #quiet(weight: "regular")[from the following pages]]
    set text(size: 9pt)
    list(spacing: 5pt, ..first.highlights.map(((title, words)) => [#strong(title): #words]))
  }
}

#let chart = if first.has_map { block(breakable: false, above: 12pt, {
  box(stroke: 0.5pt + luma(170), image("map.svg", width: 100%))
  block(above: 4pt, quiet(size: 8pt)[
    Red pins and shading: incidents. S: shelter. Dashed: evacuation zone. Purple: closed road.
  ])
}) }

// The summary is always one page. The map joins it if there is room, and otherwise follows it.
#context {
  let (width, height) = (7.2in, 9.6in)
  let needed = measure(overview, width: width).height
  let has-room = first.has_map and needed + measure(chart, width: width).height + 14pt < height
  let shrink = calc.min(1, height / needed) * 100%
  block(breakable: false, scale(shrink, origin: top + left, reflow: true, block(width: width, overview)))
  if has-room { chart }
  pagebreak()
  if first.has_map and not has-room { chart }
}

#if first.is_summary_cut {
  heading[Summary]
  data.summary
}
#for passage in data.narrative {
  heading(passage.title)
  passage.text
}
#if data.changes != first.changes {
  heading[Since #data.compared_with]
  list(..data.changes)
}

#for section in data.sections {
  heading(section.title)
  if section.note != "" { block(sticky: section.rows.len() > 0, below: 5pt, quiet(section.note)) }
  if section.rows.len() > 0 {
    set text(size: 9pt)
    table(
      columns: section.widths.map(each => each * 1fr), inset: 4pt,
      stroke: (_, y) => (bottom: 0.3pt + luma(180)), fill: (_, y) => if y == 0 { luma(240) },
      table.header(..section.columns.map(each => text(size: 8.5pt, weight: "bold", each))),
      ..section.rows.flatten().map(each => table.cell(breakable: each.len() > 600 or each.split("\n").len() > 20, each)),
    )
  }
}
