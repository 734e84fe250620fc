project:
  output-dir: _docs

website:
  title: "quartet_nb"
  site-url: "/"
  description: "Phylogenetic trees from multipartite quartet systems, after Hirai and Iwamasa"
  repo-branch: main
  repo-url: ""

format-links:
  - html
  - format: commonmark
    text: Markdown
