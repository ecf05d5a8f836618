using CsCheck;

namespace QcdMdp.Testing;

internal static class SeededGen
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> source) => new Fixed<T>(source);

    private sealed class Fixed<T>(Gen<T> source) : Gen<T>
    {
        private readonly PCG _luck = new(1, 42);

        public override T Generate(PCG pcg, Size min, out Size size)
        {
            lock (_luck)
            {
                return source.Generate(_luck, null, out size);
            }
        }
    }
}
