"""The jackknife that drops one cluster at a time, worked from cluster totals."""

import numpy as np

from loaders.recode.women import Column


def samples(cluster_totals: Column) -> Column:
    """The whole sample's totals, then those without each cluster in turn."""
    whole = cluster_totals.sum(axis=0)
    without = whole - cluster_totals
    # Subtraction leaves floating-point error where one cluster held the whole total.
    return np.vstack([whole, np.where(without > 1e-9 * whole, without, 0)])


def covariance(values: Column) -> Column:
    """The covariance of measures, from one column for each and the rows of `samples`."""
    clusters = len(values) - 1
    # A measure that is undefined without some cluster gets no variance from that cluster.
    deviations = np.nan_to_num(values[1:] - values[0], nan=0, posinf=0, neginf=0)
    return np.asarray((clusters - 1) / clusters * deviations.T @ deviations)


def square_root(matrix: Column) -> Column:
    """Rows r with Σ r rᵀ equal to a covariance: one for each measure at most, whatever the sample.

    They are eigenvectors, so they tell nothing of any cluster that the covariance does not.
    """
    scale = np.sqrt(np.diag(matrix))
    divisor = np.where(scale > 0, scale, 1)
    eigenvalues, vectors = np.linalg.eigh(matrix / np.outer(divisor, divisor))
    kept = eigenvalues > 1e-9
    return np.asarray((vectors[:, kept] * np.sqrt(eigenvalues[kept])).T * scale)
