# What do the buffers of a line save? The same instances with buffers, without them, and without any waiting: 90 CPU seconds.
# Blocking is another problem, so it has a spec of its own.
name: buffers
specs: [buffers/flowshop.yaml, buffers/blocking.yaml]
