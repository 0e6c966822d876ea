# A crossing loop with round lengths, and a siding.
format: 1
name: Loop
interlocking: relay
speed: 80
layout:
  - [line West, 100 m, signal A >, 200 m, switch 1, 100 m, signal P1 <, 400 m platform 1,
     signal N1 >, 100 m, switch 2, 200 m, signal F <, 100 m, line East]
  - [speed 40, switch 1, 100 m, signal P2 <, 400 m platform 2, signal N2 >, 50 m, switch 3, 50 m,
     switch 2]
  - [speed 25, switch 3, 50 m, shunting signal 9 <, 150 m siding 9, buffer]
lines:
  West: {blocks: [2000]}
  East: {blocks: [2000]}
signals:
  N1: {overlap: 150}
time_elements:
  departure margin: 50
processes:
  - {id: in, kind: arrival, from: West, track: 1, train: regional}
  - {id: out, kind: departure, track: 1, to: East, train: regional}
  - {id: van, kind: shunting, from: 2, to: 9, wagons: 1}
