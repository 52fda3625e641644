// The after-action report. Every string in data.json is shown as text, and never evaluated.
#import "common.typ": house-style
#let data = json("data.json")
#let quiet = text.with(size: 8.5pt, fill: luma(70))

#show: house-style
#set document(title: "After-action report: " + data.incident)
#set text(size: 9.5pt)
#set par(leading: 0.45em)
#set page(margin: 0.7in, footer: quiet(grid(
  columns: (1fr, auto, 1fr), align: (left, center, right),
  "After-action report, " + data.number,
  text(weight: "bold", fill: rgb("#a81822"), data.marks.join(" · ")),
  context [Page #counter(page).display() of #counter(page).final().first()],
)))
#show heading: set text(size: 13pt)
#show heading: set block(above: 20pt, below: 8pt)

#text(size: 12pt, tracking: 1.2pt)[AFTER-ACTION REPORT]
#block(above: 10pt, below: 10pt, text(size: 24pt, weight: "bold", data.incident))
#quiet(data.made)
#grid(
  columns: (auto, 1fr), column-gutter: 14pt, row-gutter: 6pt,
  ..data.facts.map(((label, value)) => (strong(label), value)).flatten(),
)

#for section in data.sections {
  heading(section.title)
  if section.note != "" { block(sticky: true, below: 6pt, quiet(section.note)) }
  if section.rows.len() > 0 {
    table(
      columns: section.columns.map(each => each.at(1) * 1fr), inset: 4pt,
      stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(170) }),
      table.header(..section.columns.map(each => text(size: 8.5pt, weight: "bold", each.at(0)))),
      ..section.rows.flatten().map(each => text(size: 9pt, each)),
    )
  } else if section.note == "" [None recorded.]
}
