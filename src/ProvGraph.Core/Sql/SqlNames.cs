namespace ProvGraph.Core.Sql;

/// <summary>Gives out short, distinct names that need no quotes, as close to the wished ones as that allows.</summary>
internal sealed class SqlNames
{
    // PostgreSQL silently cuts a name at 63 bytes.
    private const int LongestStem = 40;

    private readonly Dictionary<string, int> _taken = [];

    /// <summary>Column names. They end in their position, which keeps them distinct and clear of keywords.</summary>
    public static IReadOnlyList<string> Columns(IReadOnlyList<string> wishes, int count) =>
        [.. Enumerable.Range(0, count).Select(column => $"{Stem(column < wishes.Count ? wishes[column] : "").TrimEnd("0123456789_".ToCharArray())}_{column + 1}")];

    /// <summary>Keeps a name from being given out, so that it hides no table.</summary>
    public void Reserve(string name) => _taken[name.ToLowerInvariant()] = 0;

    /// <summary>A relation's name. It has an underscore inside, which keeps it clear of keywords.</summary>
    public string Relation(string wish)
    {
        var stem = Stem(wish);
        var name = stem = stem.Split('_')[0] is "fire" or "conn" or "reach" or "need" or "rows" or "goal" && stem.Contains('_') ? stem : $"{stem}_rows";
        while (!_taken.TryAdd(name, 1))
        {
            name = $"{stem}_{++_taken[stem]}";
        }

        return name;
    }

    private static string Stem(string wish)
    {
        var stem = string.Concat(wish.Take(LongestStem).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '_')).Trim('_');
        return stem is [>= 'a' and <= 'z', ..] ? stem : $"c{stem}";
    }
}
