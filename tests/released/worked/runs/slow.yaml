format: 1
name: slow
length: 100
speed: 36
acceleration: 0.5
braking: 0.5
