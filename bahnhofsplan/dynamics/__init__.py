"""How trains and wagons move. Every kind of movement gives a `motion.Run`.

What a train is:    train, catalogue, traction, resistance, braking
A train's run:      run (the engine), with line and lookout; journey and work build on it
Shunting:           rake, kicking, gravity and feed_ramp, each after its published law
Beside these:       time_study, numerics, units
"""
