#let report = json(bytes(sys.inputs.report))
#let (ink, grey, pale, blue, red, amber) = ("#1c2530", "#5b6673", "#d5dae0", "#00629b", "#b34700", "#fbeccb").map(rgb)
#let serif = text.with(font: "Libertinus Serif")
#let small = text.with(size: 7.5pt, fill: grey)

#set document(title: (if report.simulated { "Simulated: " }) + report.title + ": Daily report", date: none)
#set text(font: "DejaVu Sans", size: 8.5pt, fill: ink, lang: "en", overhang: false)
#set par(leading: 0.5em, spacing: 0.8em)
// The page grows with what it has to say, so there is never a second.
#set page(width: 105mm, height: auto, margin: 5mm)
#show heading: it => block(above: 14pt, below: 5pt, serif(size: 13pt, it.body))
// A long word may break anywhere, with no character added to it.
#show regex("\S{18,}"): it => it.text.clusters().map(box).join()

#let bar(it) = block(width: 100%, height: 3pt, above: 3pt, below: 3pt, {
  place(rect(width: 80%, height: 100%, fill: pale))
  place(rect(width: calc.clamp(it.share, 0, 1.25) * 80%, height: 100%, fill: if it.tone == "exceeded" { red } else { blue }))
  place(dx: 80%, dy: -1pt, rect(width: 0.5pt, height: 5pt, fill: ink))
})

#let figure-cell(it) = {
  if it.tone == "exceeded" { text(fill: red, weight: "bold", sym.triangle.filled.small.t + sym.space.nobreak + it.text) }
  else if it.tone == "unknown" { emph(it.text) }
  else { strong(it.text) }
  if it.share != none { bar(it) }
  if it.detail != "" { block(above: 3.5pt, small(it.detail)) }
}

#let share-table(it) = table(
  columns: (1fr, ..it.heads.map(_ => 23.5%)),
  stroke: none,
  inset: (x, y) => (left: if x == 0 { 0pt } else { 5pt }, right: 0pt, y: 3.5pt),
  ..if it.heads.len() > 0 { ([], ..it.heads.map(head => align(bottom, small(head)))) },
  table.hline(stroke: 0.8pt + ink),
  ..it.lines.map(line => (
    line.label + if line.detail != "" { block(above: 3.5pt, small(line.detail)) },
    ..line.figures.map(figure-cell),
    ..if line.note != "" { (table.cell(colspan: it.heads.len() + 1, inset: (top: 0pt), small(line.note)),) },
    table.hline(stroke: 0.4pt + pale),
  )).flatten(),
)

#small[DAILY REPORT #h(1fr) #if report.simulated { text(fill: red, weight: "bold")[SIMULATED DATA: no real ship] }]
#block(below: 6pt, serif(size: 18pt, weight: "bold", report.title))
#text(fill: grey, report.subtitle)
#if report.title_block.len() > 0 { par(small(report.title_block.map(it => it.join(" ")).join(" · "))) }
#block(
  above: 10pt,
  inset: (left: 8pt, y: 2pt),
  stroke: (left: (thickness: 2.5pt, paint: ("": blue, exceeded: red, unknown: grey).at(report.tone), dash: if report.tone == "unknown" { "dotted" })),
  for (index, sentence) in report.answer.enumerate() {
    par(if index == 0 { serif(size: 13pt, weight: "bold", sentence) } else { serif(size: 11.5pt, sentence) })
  },
)
#if report.warnings.len() > 0 { block(fill: amber, inset: 6pt, width: 100%, report.warnings.map(par).join()) }
#block(above: 10pt, grid(columns: (auto, 1fr), column-gutter: 8pt, row-gutter: 5pt, ..report.facts.map(it => (text(fill: grey, it.name), it.text)).flatten()))
#if report.map != "" { image(bytes(report.map), format: "svg", width: 100%) }

#for it in report.tables {
  heading(it.title)
  if it.lines.len() > 0 { share-table(it) }
  if it.note != "" { par(if it.lines.len() > 0 { small(it.note) } else { it.note }) }
}

= The master's remarks
#for it in report.remarks { par(small(it.name) + linebreak() + it.text) }
#if report.remarks_note != "" { par(small(report.remarks_note)) }

#line(length: 100%, stroke: 0.4pt + pale)
#for it in report.notes { par(small(it)) }
#small[Over 100% is exceeded, and ≤ marks a bound. The last 24 h end at her last report. Hindsea #report.version.]
