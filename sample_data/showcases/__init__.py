"""The rules that made the showcase samples. `python -m sample_data.showcases` writes their tables anew."""
