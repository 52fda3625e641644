// A release for a bulletin board. Every string in data.json is shown as text, and never evaluated.
#import "common.typ": draw-map, house-style
#let data = json("data.json")

#show: house-style
#set document(title: data.sheets.first().title)
#set text(size: 13pt)

#for sheet in data.sheets {
  let banner = if sheet.banner != "" {
    block(width: 100%, fill: rgb("#ffd84d"), inset: 6pt, strong(sheet.banner))
  }
  page(margin: 0.9in, header: banner, footer: text(size: 9pt, data.address), {
    text(size: 11pt, sheet.heading)
    {
      set text(dir: if sheet.is_right_to_left { rtl } else { ltr })
      block(above: 14pt, below: 16pt, par(leading: 0.35em, text(size: 26pt, weight: "bold", sheet.title)))
      block(below: 22pt, par(sheet.body))
    }
    for note in sheet.notes { block(above: 9pt, strong(note)) }
    if data.map != none { align(center, block(above: 14pt, stroke: 0.6pt, inset: 4pt, draw-map(data.map, 3.6in))) }
  })
}
