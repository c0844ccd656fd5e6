"""The ways to find cuts. One that needs several modules has a folder."""
