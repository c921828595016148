# A third of the instances of vrf.yaml and servers.yaml, on two threads for half the time on the wall clock: 2 minutes.
name: two-threads
specs: [two-threads/vrf.yaml, two-threads/servers.yaml]
