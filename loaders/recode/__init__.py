"""Women's files: DHS, IPUMS-DHS and MICS. Their rows stay in memory, and only aggregates leave."""
