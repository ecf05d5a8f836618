using System.Runtime.CompilerServices;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Simulation;

// These need no Rx, and are defined in the core library. Programs compiled against release 1.0 look for them here.
[assembly: TypeForwardedTo(typeof(Notice))]
[assembly: TypeForwardedTo(typeof(NoticeKind))]
[assembly: TypeForwardedTo(typeof(StateException))]
[assembly: TypeForwardedTo(typeof(SimulationOptions))]
// The compiler writes a record struct's Equals and ToString without nullable annotations.
#pragma warning disable RS0041
[assembly: TypeForwardedTo(typeof(SimulatedStep))]
#pragma warning restore RS0041
