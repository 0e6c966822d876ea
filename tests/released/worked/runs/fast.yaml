format: 1
name: fast
length: 100
speed: 72
acceleration: 0.5
braking: 0.5
