#let card = json(bytes(sys.inputs.report))
#let strokes = ((thickness: 1.2pt, dash: "dotted"), (thickness: 1.5pt), (thickness: 1.1pt, dash: "dashed"))
#let (shade, rule) = (luma(218), 0.3pt + luma(130))

#set document(title: card.title + ": highest seas", date: none)
#set text(font: "DejaVu Sans", size: 7.5pt, lang: "en")
#set par(spacing: 0.7em, leading: 0.5em)
#set page(
  paper: "a4",
  margin: (x: 14mm, top: 11mm, bottom: 14mm),
  footer: text(size: 6.5pt)[#card.source #h(1fr) Hindsea #card.version],
)

// The bow is up, and each point lies towards where the waves come from.
#let polar(panel) = {
  let (radius, middle) = (27.5mm, 34mm)
  let at(bearing, metres) = {
    let out = radius * metres / card.rim_m
    (middle + out * calc.sin(bearing * 1deg), 32mm - out * calc.cos(bearing * 1deg))
  }
  let put((x, y), body) = place(dx: x - 15mm, dy: y - 5mm, box(width: 30mm, height: 10mm, align(center + horizon, body)))
  let ring(metres, stroke) = put(at(0, 0), place(center + horizon, circle(radius: radius * metres / card.rim_m, stroke: stroke)))
  let both-sides(points) = points + points.rev().map(((bearing, metres)) => (-bearing, metres))
  box(width: 2 * middle, height: 64mm, {
    place(polygon(fill: shade, stroke: none, ..both-sides(panel.safe).map(each => at(..each))))
    for bearing in range(0, 360, step: 30) {
      place(line(start: at(0, 0), end: at(bearing, card.rim_m), stroke: rule))
      let off = calc.min(bearing, 360 - bearing)
      let name = ("0": "ahead", "180": "astern").at(str(off), default: str(off) + "°")
      put(at(bearing, card.rim_m * (if calc.rem(off, 180) == 0 { 1.08 } else { 1.15 })), text(size: 6.5pt, name))
    }
    let rings = range(card.ring_m, card.rim_m + 1, step: card.ring_m)
    for metres in (..rings, card.rim_m) { ring(metres, rule) }
    for (points, stroke) in panel.curves.zip(strokes) {
      let known = both-sides(points)
      let pieces = known.zip(known.slice(1)).filter(pair => pair.all(each => each.at(1) != none))
      let steps = pieces.enumerate().map(((index, (from, to))) => {
        let joined = index > 0 and pieces.at(index - 1).at(1) == from
        (if joined { () } else { (curve.move(at(..from)),) }) + (curve.line(at(..to)),)
      })
      if steps.len() > 0 { place(curve(stroke: (..stroke, join: "round"), ..steps.flatten())) }
    }
    for metres in rings { put(at(15, metres), box(fill: white, inset: 0.6pt, text(size: 6pt)[#metres m])) }
    let (x, y) = at(0, 0)
    let hull = ((0, -3.2), (1, -1.2), (1, 2.6), (-1, 2.6), (-1, -1.2))
    place(polygon(fill: black, ..hull.map(((right, aft)) => (x + right * 0.8mm, y + aft * 0.8mm))))
  })
}

#let heights(panel) = table(
  columns: (auto, ..card.columns.map(_ => 1fr)),
  align: right + horizon,
  inset: (x: 4pt, y: 3.5pt),
  stroke: (x, y) => (bottom: if y == 0 { 0.8pt } else if calc.rem(y, 3) == 1 { rule } else { none }),
  [Period, s], ..card.columns.map(strong),
  ..panel.rows.map(row => (row.from, ..row.cells.map(each => table.cell({
    text(size: 8pt, weight: if each.restricts { "bold" } else { "regular" }, each.text)
    box(width: 8pt, text(size: 6.5pt, each.letter))
  })))).flatten(),
)

#let sheet = {
  text(size: 15pt, weight: "bold")[Highest seas: #card.title]
  if card.simulated { h(1fr); strong[SIMULATED DATA: no real ship] }
  par((card.subtitle, ..card.title_block.map(it => it.join(" "))).join(" · "))
  par(card.basis.join(" · "))
  par[
    *Significant wave height in metres,* by the waves' mean period and the bearing off the bow that they come from, on either side.
    Each figure is the lowest of its band, and its letter names the check that governs.
    #if card.design_m != none [*Bold* is under the design wave.]
    ? is unknown. At a dash, so short a sea breaks first: read the next column.
  ]
  par({
    for (name, stroke) in card.curves.zip(strokes) { box(baseline: -2pt, line(length: 8mm, stroke: stroke)); [ #name]; h(10pt) }
    box(rect(width: 8mm, height: 6pt, fill: shade)); [ within at every period]
  })
  for panel in card.panels {
    line(length: 100%, stroke: 0.8pt)
    grid(
      columns: (70mm, 1fr),
      place(text(size: 12pt, weight: "bold", panel.speed)) + pad(left: 2mm, polar(panel)),
      heights(panel),
    )
  }
  line(length: 100%, stroke: 0.8pt)
  par(card.legend.map(((letter, name)) => box[*#letter* #name]).join(h(10pt, weak: true) + " "))
  text(size: 7pt, list(spacing: 0.55em, ..card.notes))
}

// However many notes it has, the card stays on one page.
#layout(room => {
  let whole = block(width: room.width, breakable: false, sheet)
  scale(calc.min(1, room.height / measure(whole).height) * 99.9%, reflow: true, origin: top, whole)
})
