using System.Text;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.SqlWriting;

/// <summary>Where DuckDB accepts PostgreSQL's spelling it is used, so most statements over facts run on both.</summary>
internal sealed class DuckDbDialect : SqlDialect
{
    /// <summary>How the message of a failed <see cref="FloatOperation"/> starts. They are PostgreSQL's words.</summary>
    public const string FloatOutOfRange = "value out of range";

    private const int MostDigits = 38;

    public override int MostExactScale => 24;

    public override bool HasFixedScales => true;

    // For EXISTS it keeps all the outer rows and their distinct keys, which can take ten times the memory.
    public override bool HasFilteringJoins => true;

    public override string TypeName(DataType type) => type switch
    {
        { IsHuge: true } => "bignum",
        { Kind: TypeKind.Decimal, Scale: > MostDigits } => throw Errors.TooManyDigits(MostDigits).ToException(),
        { Kind: TypeKind.Decimal } => $"decimal({MostDigits}, {type.Scale})",
        _ => base.TypeName(type),
    };

    // DuckDB moves a plain cast from a column to the constant that it is compared with. Some of these prevent that.
    public override string Convert(string sql, DataType from, DataType to) => (from.Kind, to.Kind) switch
    {
        // Its casts between a bignum and other numbers are missing or faulty.
        _ when from.IsHuge || to.IsHuge => ByWayOfText(sql, to),

        // A filter on the bare column would trust a Parquet file's statistics, which leave NaN out, and its Bloom
        // filters, in which -0.0 is not 0.
        (TypeKind.Float, TypeKind.Float) => $"({sql} + 0)",

        // Nanoseconds would be printed rounded, but compared as they are.
        (TypeKind.Time, TypeKind.Time) => ByWayOfText(Cast(sql, to), to),
        (TypeKind.Date, TypeKind.Timestamp) => Midnight(sql),
        _ => Cast(sql, to),
    };

    public override string Comparand(string sql, DataType own, DataType other)
    {
        if (own.Kind == TypeKind.Date && other.Kind == TypeKind.Timestamp)
        {
            return Midnight(sql);
        }

        if (own.IsHuge == other.IsHuge)
        {
            return sql;
        }

        // A bignum compares only with another, so both sides move their point: N < 1.25 is N00 < 125.
        var digits = own.IsHuge
            ? $"{Cast(sql, DataType.Text)} || '{new string('0', other.Scale)}'"
            : $"replace({Cast(Cast(sql, own), DataType.Text)}, '.', '')";
        return Cast(digits, DataType.HugeInteger);
    }

    // DuckDB would go on with an infinity or a zero where PostgreSQL fails. The lambda only names the operands: writing
    // them out in each test would multiply the text with every level of nesting.
    public override string FloatOperation(string left, ArithmeticOperator operation, string right)
    {
        var result = $"x {(char)operation} y";
        var overflows = $"isinf({result}) AND isfinite(x) AND isfinite(y)";
        var checks = $"WHEN {overflows} THEN error('{FloatOutOfRange}: overflow')";
        if (operation is ArithmeticOperator.Multiply or ArithmeticOperator.Divide)
        {
            var underflows = $"{result} = 0 AND x <> 0 AND y <> 0 AND isfinite(y)";
            checks += $" WHEN {underflows} THEN error('{FloatOutOfRange}: underflow')";
        }

        return $"list_reduce([{left}, {right}], lambda x, y: CASE {checks} ELSE {result} END)";
    }

    public override string InputText(string canonical, DataType type)
    {
        if (type.IsHuge && canonical is "NaN" or "Infinity" or "-Infinity")
        {
            throw Errors.DuckDbNotFinite(canonical).ToException();
        }

        if (type.Kind == TypeKind.Text || !canonical.EndsWith(" BC", StringComparison.Ordinal))
        {
            return canonical;
        }

        var moment = canonical[..^3];
        return moment.Contains('T') ? moment.Replace("T", " (BC) ") : moment + " (BC)";
    }

    public override string Bytewise(string sql) => $"decode(encode({sql}))";

    public override string SameValue(string left, string right, DataType type) =>
        $"{left} IS NOT DISTINCT FROM {right}";

    public override string CanonicalText(string sql, DataType type)
    {
        var text = Cast(sql, DataType.Text);
        return type.Kind switch
        {
            TypeKind.Decimal =>
                $@"regexp_replace(regexp_replace({text}, '[.]0*$|([.][0-9]*[1-9])0+$', '\1'), '^(-?)[.]', '\10.')",
            TypeKind.Float =>
                $"CASE WHEN {sql} = 0 THEN '0' "
                + $"ELSE replace(replace(regexp_replace({text}, '[.]0$', ''), 'inf', 'Infinity'), 'nan', 'NaN') END",
            TypeKind.Timestamp => $"replace({text}, ' ', 'T')",
            TypeKind.TimestampTz => $"replace(replace({text}, ' ', 'T'), '+00', 'Z')",
            _ => text,
        };
    }

    // DuckDB would read a longer number as a float, without a word.
    protected override string ExactNumber(string digits, DataType type) =>
        type.IsHuge ? Cast(Text(digits), type)
        : digits.Count(char.IsAsciiDigit) > MostDigits ? Cast(Text(digits), NumberText.TypeOf(digits))
        : digits;

    protected override string EscapedText(string text)
    {
        var sql = new StringBuilder("concat('");
        foreach (var c in text)
        {
            _ = NeedsCode(c) ? sql.Append("', chr(").Append((int)c).Append("), '") : sql.Append(c, c == '\'' ? 2 : 1);
        }

        return sql.Append("')").ToString();
    }

    // A cast would fail in a comparison with 'infinity'.
    private static string Midnight(string date) => $"({date} + INTERVAL '0 days')";

    private string ByWayOfText(string sql, DataType type) => Cast(Cast(sql, DataType.Text), type);
}
