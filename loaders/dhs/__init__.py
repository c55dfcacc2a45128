"""The DHS Program's published figures: its API, HDX and STATcompiler."""
