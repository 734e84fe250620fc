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
          - toolkit/14_planarity.ipynb
          - toolkit/01_reconstruct.ipynb
          - toolkit/02_witness.ipynb
          - toolkit/03_large.ipynb
          - toolkit/08_fit.ipynb
      - section: For a class
        contents:
          - toolkit/15_steps.ipynb
          - guides/play.ipynb
          - guides/lectures.ipynb
      - section: Look it up
        contents:
          - guides/paper_index.ipynb
          - guides/misprints.ipynb
          - toolkit/25_interface.ipynb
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
          - toolkit/10_least_squares.ipynb
          - toolkit/11_fit_distances.ipynb
          - toolkit/12_fit_quartets.ipynb
          - toolkit/13_score.ipynb
          - toolkit/16_playground.ipynb
          - toolkit/17_exercises.ipynb
          - toolkit/18_examples.ipynb
          - toolkit/19_drawing.ipynb
          - toolkit/20_canvas.ipynb
          - toolkit/21_tree_pictures.ipynb
          - toolkit/22_family_pictures.ipynb
          - toolkit/23_figures.ipynb
          - toolkit/24_cli.ipynb
      - section: Inside the readers
        contents:
          - formats/01_text.ipynb
          - formats/02_numbers.ipynb
          - formats/03_newick.ipynb
          - formats/04_groups.ipynb
          - formats/05_table.ipynb
          - formats/06_ballots.ipynb
          - formats/07_quartet_files.ipynb
          - formats/08_concordance.ipynb
          - formats/09_votes.ipynb
          - formats/10_matrices.ipynb
          - formats/11_distance_tables.ipynb
          - formats/12_phylip.ipynb
          - formats/13_nexus.ipynb
          - formats/14_reading.ipynb
          - formats/15_objects.ipynb
          - formats/16_writing.ipynb
