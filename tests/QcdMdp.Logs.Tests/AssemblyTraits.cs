// No test here waits for a server or a clock, so .ci/run runs this project at a low priority, beside others.
[assembly: Trait("Runs", "computing")]
