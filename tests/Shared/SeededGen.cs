using CsCheck;

namespace QcdMdp.Testing;

internal static class SeededGen
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> source) => new FixedSequence<T>(source);

    private sealed class FixedSequence<T>(Gen<T> source) : Gen<T>
    {
        private readonly PCG _random = new(stream: 1, seed: 42);

        public override T Generate(PCG pcg, Size min, out Size size)
        {
            lock (_random)
            {
                return source.Generate(_random, min: null, out size);
            }
        }
    }
}
