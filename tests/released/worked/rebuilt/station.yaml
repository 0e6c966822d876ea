format: 1
base: ../loop
variant: Rebuilt
interlocking: mechanical
changes:
  - {move: signal A, by: 50 m right}
  - {remove: siding 9}
