// Tests of a lone worker mostly wait for a broker or a timer, so a few can share the cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]

namespace QcdMdp.Service.Tests.Rig;

/// <summary>Tests that run with no other beside them, since a cluster puts out a member that is starved.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
