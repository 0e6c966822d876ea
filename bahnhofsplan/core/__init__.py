"""What every layer shares: claims, resources, the clock, intervals and errors."""
