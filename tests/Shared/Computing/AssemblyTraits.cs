// For a project in which no test waits for a server or a clock. .ci/run runs it beside the others, at a low priority.
[assembly: Trait("Runs", "computing")]
