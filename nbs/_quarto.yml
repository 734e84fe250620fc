project:
  type: website
  output-dir: _docs

format:
  html:
    theme: cosmo
    css: styles.css
    toc: true

website:
  title: quartet_nb
  page-navigation: true
  navbar:
    background: primary
    search: true
  sidebar:
    style: floating
    contents:
      - index.ipynb
      - section: The paper
        contents:
          - paper/00_conventions.ipynb
          - paper/01_trees.ipynb
          - paper/02_quartets.ipynb
          - paper/03_cuts.ipynb
          - paper/04_bipartite.ipynb
          - paper/05_multipartite.ipynb
          - paper/06_laminarization.ipynb
          - paper/07_full.ipynb
          - paper/08_compatibility.ipynb
          - paper/09_distances.ipynb
      - section: Beyond the paper
        contents:
          - guides/uncertainty.ipynb
          - toolkit/20_planarity.ipynb
          - toolkit/01_reconstruct.ipynb
          - toolkit/02_witness.ipynb
          - toolkit/03_large.ipynb
          - toolkit/08_fit.ipynb
      - section: For a class
        contents:
          - toolkit/12_steps.ipynb
          - guides/play.ipynb
          - guides/lectures.ipynb
      - section: Look it up
        contents:
          - guides/paper_index.ipynb
          - guides/misprints.ipynb
          - toolkit/19_interface.ipynb
          - guides/command_line.ipynb
          - guides/formats.ipynb
          - guides/benchmarks.ipynb
          - guides/contributing.ipynb
      - section: Inside the toolkit
        contents:
          - toolkit/04_large_blocks.ipynb
          - toolkit/05_large_family.ipynb
          - toolkit/06_large_laminarization.ipynb
          - toolkit/07_large_check.ipynb
          - toolkit/09_moves.ipynb
          - toolkit/10_fit_distances.ipynb
          - toolkit/11_fit_quartets.ipynb
          - toolkit/13_drawing.ipynb
          - toolkit/14_playground.ipynb
          - toolkit/15_examples.ipynb
          - toolkit/16_exercises.ipynb
          - toolkit/17_score.ipynb
          - toolkit/18_cli.ipynb
      - section: Inside the readers
        contents:
          - formats/01_text.ipynb
          - formats/02_newick.ipynb
          - formats/03_nexus.ipynb
          - formats/04_groups.ipynb
          - formats/05_table.ipynb
          - formats/06_quartet_files.ipynb
          - formats/07_votes.ipynb
          - formats/08_matrices.ipynb
          - formats/09_phylip.ipynb
          - formats/10_reading.ipynb
          - formats/11_objects.ipynb
          - formats/12_writing.ipynb
