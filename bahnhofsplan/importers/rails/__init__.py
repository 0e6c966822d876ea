"""What the railML and RailJSON readers share: from linked pieces of track to one station."""
