models:
  - name: int_ranking
    description: >
      One row per population and method, with its rank in its country: surveys before estimates,
      then more of Cm, Cc and Ci, then the more recent, then measured inputs, then the longer
      series.
