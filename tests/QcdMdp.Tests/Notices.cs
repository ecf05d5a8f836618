using QcdMdp.Streaming;

namespace QcdMdp.Tests;

/// <summary>Keeps the notices that it is told of.</summary>
internal sealed class Notices : List<Notice>, IObserver<Notice>
{
    public void OnNext(Notice value) => Add(value);

    public void OnCompleted() { }

    public void OnError(Exception error) => throw error;
}
