format: 1
name: Level
line:
  - {at: 0, speed: 72}
  - {at: 5000, name: Middle}
  - {at: 10000, name: End, measure: rear}
