#let report = json(bytes(sys.inputs.report))
#let (ink, grey, pale, blue, red) = ("#1c2530", "#5b6673", "#d5dae0", "#00629b", "#b34700").map(rgb)
#let sans = text.with(font: "DejaVu Sans")
#let small = sans.with(size: 7pt, fill: grey)

#set document(title: (if report.simulated { "Simulated: " }) + report.title + ": " + report.genre, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en")
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 22mm, bottom: 20mm),
  header: small[
    #(upper(report.genre), ..report.title_block.filter(it => it.first() != "Client").map(it => it.join(" "))).join(" · ")
    #h(1fr)
    #if report.simulated { text(fill: red, weight: "bold")[SIMULATED DATA: nothing here describes a real ship] }
  ],
  footer: small[
    #report.title #h(1fr) Hindsea #report.version. Printed #datetime.today(offset: 0).display(). Times are UTC.
    #context counter(page).display((n, all) => [Page #n of #all], both: true)
  ],
)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 2): set text(size: 11pt)
// A hash or a path may break anywhere, with no character added to it.
#show regex("\S{30,}"): it => it.text.clusters().map(box).join()

#let caption(body, sticky: false) = block(above: 0.9em, below: 1.6em, sticky: sticky, text(size: 9pt, fill: grey, body))

#let cell(it) = {
  if it.tone == "exceeded" { text(fill: red, weight: "bold", sym.triangle.filled.small.t + sym.space.nobreak + it.text) }
  else if it.tone == "unknown" { text(fill: grey, style: "italic", it.text) }
  else { it.text }
}

// Only prose wraps. A table that would still be too wide is set smaller.
#let data-table(it) = layout(room => {
  let (size, gap) = (7.2pt, 7pt)
  let width(body) = measure(sans(size: size, body)).width + gap
  let indent(x) = if x > 0 and it.heads.at(x - 1).numeric and not it.heads.at(x).numeric { gap } else { 0pt }
  let spans = it.heads.enumerate().map(((index, head)) => {
    let longest = it.rows.map(row => row.at(index)).sorted(key: each => -each.text.len() - 2 * each.tone.len())
    let whole = calc.max(..longest.slice(0, calc.min(8, longest.len())).map(each => width(cell(each))))
    let word = calc.max(..head.text.split().map(each => width(strong(each))))
    let narrowest = if head.prose { calc.min(whole, 95pt) } else { whole }
    (least: calc.max(word, narrowest) + indent(index), most: calc.max(word, whole) + indent(index))
  })
  let (least, most) = (spans.map(each => each.least).sum(), spans.map(each => each.most).sum())
  let scale = calc.min(1, room.width / least)
  let columns = spans.map(each => {
    if most <= room.width { each.most + (room.width - most) / spans.len() }
    else if least >= room.width { each.least * scale }
    else { each.least + (each.most - each.least) * ((room.width - least) / (most - least)) }
  })
  set text(font: "DejaVu Sans", size: size * scale, overhang: false)
  table(
    columns: columns,
    inset: (x, y) => (left: (0.46 * gap + indent(x)) * scale, right: 0.46 * gap * scale, y: 3.4pt),
    align: (x, y) => (if it.heads.at(x).numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.3pt + pale }),
    table.header(..it.heads.map(head => strong(head.text))),
    ..it.rows.flatten().map(each => table.cell(breakable: each.text.len() > 400, cell(each))),
  )
})

#let show-block(it, scale: 100%) = {
  if it.kind == "text" { par(it.text) }
  else if it.kind == "subheading" {
    block(sticky: true, above: 1.3em, below: 0.5em, {
      set par(spacing: 0.6em)
      par(strong(it.title) + if it.formula != "" [ \= #it.formula])
      if it.text != "" { par(text(size: 9pt, fill: grey, it.text)) }
    })
  } else if it.kind == "items" { list(..it.items) }
  else if it.kind == "facts" {
    set text(size: 9.5pt)
    grid(columns: (105pt, 1fr), gutter: 7pt, ..it.facts.map(((name, said)) => (text(fill: grey, name), said)).flatten())
  } else if it.kind == "picture" {
    block(breakable: false, below: 1.6em, image(bytes(it.svg), format: "svg", width: scale) + caption(it.caption))
  } else {
    block(breakable: it.rows.len() > 12, below: 1.6em, data-table(it) + if it.caption != "" { caption(it.caption) })
  }
}

#block(below: 0.9em, text(size: 23pt, weight: "bold", report.title))
#text(fill: grey, report.subtitle)
#if report.title_block.len() > 0 {
  table(
    columns: report.title_block.map(((name, said)) => if name == "Revision" and said.len() < 12 { auto } else { 1fr }),
    stroke: 0.5pt + grey,
    inset: 6pt,
    ..report.title_block.map(((name, said)) => small(name) + linebreak() + said),
  )
}
#block(
  above: 1.5em,
  inset: (left: 12pt, y: 3pt),
  stroke: (left: 2.5pt + ("": blue, exceeded: red, unknown: grey).at(report.tone)),
  for (index, sentence) in report.conclusion.enumerate() {
    par(spacing: 0.9em, text(size: 11.5pt, weight: if index == 0 { "bold" } else { "regular" }, sentence))
  },
)
#if report.cautions.len() > 0 {
  block(fill: rgb("#f4f6f8"), inset: 8pt, width: 100%, text(size: 9.5pt, list(..report.cautions)))
}

#let is-fold(it) = it.kind == "fold"
#let folds = report.sections.map(each => each.blocks.filter(is-fold)).flatten()
#let placed = 0
#for section in report.sections {
  heading(section.title)
  // A report with appendices is to be short, so its pictures are smaller.
  let scale = if report.appendices.len() > 0 { 80% } else { 100% }
  // Signatures on a sheet of their own would sign nothing, so they take what is before them along.
  let is-signed = section == report.sections.last()
  let shown = section.blocks.filter(each => not is-fold(each))
  for (index, it) in shown.enumerate() {
    if is-signed and index + 1 == shown.len() and it.kind != "table" {
      block(sticky: true, breakable: false, show-block(it, scale: scale))
    } else { show-block(it, scale: scale) }
  }
  let own = section.blocks.filter(is-fold).len()
  if own > 0 {
    let numbers = (placed + 1, placed + own).dedup().map(n => link(label("fold" + str(n)), "A." + str(n)))
    caption(sticky: is-signed)[More in the appendix: #numbers.join(" to ").]
    placed += own
  }
  if report.appendices.any(each => each.anchor == section.anchor) {
    caption(sticky: is-signed)[More in #ref(label("appendix-" + section.anchor)).]
  }
}

#if report.appendices.len() > 0 {
  let entry((index, each)) = link(label("appendix-" + each.anchor), numbering("A", index + 1) + sym.space.nobreak + each.title)
  block(above: 1.5em, sticky: true, text(size: 9.5pt)[
    The appendices are part of this report: #report.appendices.enumerate().map(entry).join("; ").
  ])
}

#block(above: 2.5em, breakable: false, grid(
  columns: (1fr, 1fr, 1fr),
  gutter: 14pt,
  ..("Prepared by", "Checked by", "Date").map(role => v(26pt) + block(width: 100%, stroke: (top: 0.5pt), inset: (top: 4pt), small(role))),
))

#if folds.len() > 0 {
  pagebreak()
  counter(heading).update(0)
  set heading(numbering: "A.1")
  heading[Appendix]
  for (index, fold) in folds.enumerate() {
    [#heading(level: 2, fold.title)#label("fold" + str(index + 1))]
    for it in fold.blocks { show-block(it) }
  }
}

#if report.appendices.len() > 0 {
  pagebreak()
  counter(heading).update(0)
  set heading(numbering: "A.1", supplement: [Appendix])
  for appendix in report.appendices {
    [#heading(appendix.title)#label("appendix-" + appendix.anchor)]
    for it in appendix.blocks.filter(each => not is-fold(each)) { show-block(it) }
    for fold in appendix.blocks.filter(is-fold) {
      heading(level: 2, fold.title)
      for it in fold.blocks { show-block(it) }
    }
  }
}
