format: 1
name: Halt
line:
  - {at: 0, speed: 72}
  - {at: 5000, name: Middle, stop: 30}
  - {at: 10000}
