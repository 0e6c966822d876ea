# The loop with its main track closed on Saturday mornings.
format: 1
base: ../loop
variant: Closed
closures:
  - {track: 1, from: "06:00", to: "06:30", days: Sa, reason: tamping}
