"""SigmoidNet's evidence for edges: the interval likelihood, averaged over networks. See docs/sigmoidnet.md."""
