# The table lacks an exclusion that the layout needs: both routes run over crossing 1.
format: 1
name: Faulty
layout:
  - [line West in, 100 m, signal A >, 200 m, crossing 1, 100 m, 300 m platform 1, buffer]
  - [line North in, 100 m, signal B >, 200 m, crossing 1, 100 m, 300 m platform 2, buffer]
routes:
  - {id: a, from: West, to: track 1, switches: []}
  - {id: b, from: North, to: track 2, switches: []}
