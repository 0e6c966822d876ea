# Measured processes that claim one switch in each mode, and each kind of resource.
format: 1
name: Modes
variant: Measured
processes:
  - {id: run, kind: shunting, blocks: {switch 1: [0, 60]}}
  - {id: flank, kind: shunting, blocks: {switch 1: [0, 60, flank +]}}
  - {id: overlap, kind: shunting, blocks: {switch 1: [0, 60, overlap]}}
  - id: all
    kind: shunting
    blocks:
      crossing 2: [0, 70.5]
      track 4: [0, 60]
      track 5 A: [0, 50]
      line to K: [0, 40]
      line from K: [0, 30]
      line L: [0, 20]
