// Styles and helpers that all printed documents share.
#let house-style(body) = {
  set text(font: "Source Sans Pro", hyphenate: false, ligatures: false)
  set page(paper: "us-letter")
  // Turn this marker into an empty box, where a long word can break. A real character would
  // interfere with searching and copying text in the PDF.
  show "\u{2063}": box()
  body
}

// Documents that were frozen before there were street maps hold one of these.
#let draw-sketch(shapes, size) = box(width: size, height: size, clip: true, {
  let at(point) = (point.at(0) * size, point.at(1) * size)
  for ring in shapes.boundaries { place(polygon(stroke: 0.6pt + luma(130), ..ring.map(at))) }
  for ring in shapes.areas {
    place(polygon(stroke: 1.2pt + rgb("#a81822"), fill: rgb("#a8182230"), ..ring.map(at)))
  }
  for each in shapes.places {
    let (x, y) = at(each.point)
    place(dx: x - 1in, dy: y, box(width: 2in, align(center, text(size: 8pt, fill: luma(90), each.name))))
  }
  for mark in shapes.marks {
    let (x, y) = at(mark.point)
    place(dx: x - 2.5pt, dy: y - 2.5pt, circle(radius: 2.5pt, fill: black))
    place(dx: x + 5pt, dy: y - 3pt, text(size: 8pt, weight: "semibold", mark.name))
  }
  place(bottom + left, stack(spacing: 3pt, text(size: 8pt, shapes.scale), line(length: shapes.bar * size)))
  place(top + right, text(size: 8pt, weight: "bold")[N ↑])
})

#let draw-map(map, size) = if "svg" in map {
  image(bytes(map.svg), format: "svg", width: size)
} else { draw-sketch(map, size) }
