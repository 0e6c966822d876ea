format: 1
jobs:
  - {id: Fetch, from: 2, steps: [{to: 9, couple: 2}, to 2]}
currency: EUR
rates:
  Engine: 360
  Shunter: {per_hour: 36, extra: 10 min}
