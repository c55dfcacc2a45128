"""One folder or file for each question, and beside them what all questions share.

A question queries marts, or the models of the schema `questions`, into a typed result. Its
sentences, tables, chart and rows are all made from that result.
"""
