project:
  type: website
  output-dir: _docs
  resources: [data/]
  post-render: _extensions/book/finish.lua

filters:
  - _extensions/book/statements.lua
  - _extensions/book/links.lua
  - _extensions/book/pictures.lua
  - _extensions/book/page.lua
  - _extensions/book/python.lua

format:
  html:
    theme: [default, _extensions/book/book.scss]
    toc: true
    toc-location: right-body
    grid: {sidebar-width: 270px, body-width: 800px, margin-width: 200px}
    code-overflow: wrap
    html-table-processing: none
    html-math-method: mathml  # site.js sets it again with KaTeX

website:
  title: quartet_nb
  page-navigation: true
  search: {type: overlay}
  navbar:
    background: primary
    collapse: false
    right:
      - {text: Index, href: guides/paper_index.ipynb}
      - {text: PDF, href: book.pdf}
  sidebar:
    style: docked
    collapse-level: 2
    contents:
      - index.ipynb
      - section: The book
        contents:
          - paper/00_problem.ipynb
          - paper/01_trees.ipynb
          - paper/02_quartets.ipynb
          - paper/03_cuts.ipynb
          - paper/04_bipartite.ipynb
          - paper/05_multipartite.ipynb
          - paper/06_laminarization.ipynb
          - paper/07_full.ipynb
          - paper/08_compatibility.ipynb
          - paper/09_distances.ipynb
          - paper/10_experiment.ipynb
          - guides/glossary.ipynb
          - guides/conventions.ipynb
          - guides/reading.ipynb
      - section: Beyond the paper
        contents:
          - guides/uncertainty.ipynb
          - classroom/07_planarity.ipynb
          - answers/03_reconstruct.ipynb
          - answers/02_witness.ipynb
          - fast/01_large.ipynb
          - fitting/01_fit.ipynb
      - section: For a class
        contents:
          - classroom/02_steps.ipynb
          - guides/play.ipynb
          - guides/lectures.ipynb
      - section: Look it up
        contents:
          - guides/paper_index.ipynb
          - guides/misprints.ipynb
          - interface.ipynb
          - guides/command_line.ipynb
          - guides/formats.ipynb
          - guides/benchmarks.ipynb
          - guides/contributing.ipynb
      - section: Inside the package
        contents:
          - section: Core
            contents: core/*.ipynb
          - section: Distances
            contents: distances/*.ipynb
          - section: Pictures
            contents: pictures/*.ipynb
          - section: The fast route
            contents: fast/*.ipynb
          - section: Answers
            contents: answers/*.ipynb
          - section: Fitting
            contents: fitting/*.ipynb
          - section: Classroom
            contents: classroom/*.ipynb
          - section: Formats
            contents: formats/**/*.ipynb
          - section: What earlier releases offered
            contents: compat/*.ipynb
          - cli.ipynb
          - workbench.ipynb
