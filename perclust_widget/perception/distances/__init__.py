"""The distance and the centre rule of one channel, and their combination into a metric."""
