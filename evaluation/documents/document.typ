// Sets the blocks of document.py.
#let data = json(bytes(sys.inputs.data))
#let (navy, quiet, rule) = (rgb("#12304a"), rgb("#55626f"), rgb("#9aa6b2"))

#set document(title: data.title + " (" + data.identifier + ")", date: datetime(..data.date))
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb", hyphenate: false, number-width: "tabular")
#set par(spacing: 0.9em, leading: 0.55em)
#set page(paper: "a4", margin: (x: 20mm, top: 20mm, bottom: 22mm), header: context {
  // A table that runs on from the page before is known by its section.
  let before = query(selector(heading).before(here()))
  if data.numbered and before.len() > 1 and not query(heading).any(it => it.location().page() == here().page() and it.location().position().y < 30mm) {
    text(size: 8.5pt, fill: quiet)[#before.last().body, continued]
  }
}, footer: context {
  set text(size: 8.5pt, fill: quiet)
  [#data.identifier #h(1fr) #data.mark #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
})
#set heading(numbering: if data.numbered { "1.1" })
#show heading: set text(fill: navy)
#show heading: set block(above: 1.5em, below: 0.8em)
#show title: set text(size: 24pt, fill: navy)
#show figure.caption: set text(size: 9pt)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): it => { show figure.caption: set block(sticky: true); it }
#show figure: set block(spacing: 1.2em)

#let picture(item) = figure(image(bytes(item.svg), format: "svg", width: 100%, alt: item.alt), caption: item.caption)
#let cell(value) = if type(value) == str { value } else if value.at(1) == 0 { value.at(0) } else { value.at(0) + h(value.at(1) * 1em) }

#let setters = (
  title: it => {
    if it.whole_page { v(45mm) }
    text(size: 13pt, fill: quiet, it.provider)
    title(it.text)
    par(text(size: 15pt, it.subtitle))
    line(length: 100%, stroke: 1pt + navy)
  },
  masthead: it => align(center, { v(35mm); text(size: 13pt, fill: quiet, it.provider); title(it.text); line(length: 60%, stroke: 1pt + navy); v(8mm) }),
  statement: it => align(center, block(above: 9mm, below: 9mm, text(size: it.size * 1pt, fill: navy, it.text))),
  space: it => v(1fr),
  contents: it => { pagebreak(weak: true); outline(depth: 1); },
  heading: it => { if it.new_page { pagebreak(weak: true) }; heading(level: it.level, it.text) },
  text: it => block(sticky: it.sticky, par(it.text)),
  link: it => par(link(it.address)),
  facts: it => table(
    columns: (auto, 1fr), stroke: none, inset: (left: 0pt, right: 14pt, y: 2.5pt),
    ..it.rows.map(row => (text(fill: quiet, row.at(0)), row.at(1))).flatten(),
  ),
  terms: it => terms(spacing: 0.8em, hanging-indent: 1.2em, ..it.rows.map(row => terms.item(row.at(0), row.at(1)))),
  formula: it => math.equation(block: true, alt: it.alt, eval(it.source, mode: "math").body),
  table: it => block(width: 100%, breakable: it.long.contains(true) or it.cells.len() > 10 * it.header.len(), figure(kind: table, caption: it.caption, {
    set text(size: if it.header.len() > 10 { 8pt } else { 9pt })
    table(
      columns: it.long.map(long => if long { 1fr } else { auto }),
      align: (x, y) => (if it.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
      inset: (x: if it.header.len() > 10 { 3.5pt } else { 5.5pt }, y: 2.6pt),
      stroke: none,
      fill: (_, y) => if y == 0 { rgb("#e3eaef") } else if calc.even(y) { rgb("#f5f7f9") },
      table.header(..it.header.map(strong)),
      ..it.cells.map(cell),
      table.hline(stroke: 0.5pt + rule),
    )
  })),
  figures: it => if it.wide { for item in it.figures { picture(item) } } else {
    for pair in it.figures.chunks(2) { grid(columns: if it.figures.len() == 1 { (1fr, 3fr, 1fr) } else { (1fr, 1fr) }, gutter: 4mm, ..if it.figures.len() == 1 { ([],) }, ..pair.map(picture)) }
  },
)
#for item in data.blocks { setters.at(item.kind)(item) }
