using System.Buffers;
using System.Globalization;
using System.Text;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.SqlWriting;

internal sealed class PostgresDialect : SqlDialect
{
    // A longer VALUES list costs more to parse and plan than its arrays do.
    private const int MostListedRows = 100;

    /// <summary>Null in a database whose text is UTF-8.</summary>
    public LegacyEncoding? Encoding { get; init; }

    /// <summary>Whether the session's <c>DateStyle</c> is ISO.</summary>
    public bool PrintsIsoDates { get; init; } = true;

    /// <summary>Whether the session's <c>extra_float_digits</c> is positive.</summary>
    public bool PrintsExactFloats { get; init; } = true;

    /// <summary>Whether the session has <c>array_nulls</c> on.</summary>
    public bool ReadsNullInArrays { get; init; } = true;

    /// <summary>Whether the database can use ICU's collations.</summary>
    public bool HasIcu { get; init; } = true;

    public override string NeutralCollation => " COLLATE \"default\"";

    public override string Bytewise(string sql) => $"({sql} COLLATE \"C\")";

    public override string Text(string text) => base.Text(Encoding?.Escape(text) ?? text);

    // The collation C orders the bytes of the database's encoding.
    public override string CodePointKey(string sql) =>
        Encoding is null ? base.CodePointKey(sql) : LegacyEncoding.Utf8Of(sql);

    // IS NOT DISTINCT FROM can be neither hashed nor merged.
    public override string SameValue(string left, string right, DataType type)
    {
        var standIn = type.Kind switch
        {
            TypeKind.Text => "''",
            TypeKind.Boolean => "false",
            TypeKind.Time => "'00:00'",
            TypeKind.Uuid => $"'{Guid.Empty}'",
            _ => type.IsNumber ? "0" : "'epoch'",
        };
        return $"coalesce({left}, {standIn}) = coalesce({right}, {standIn}) AND ({left} IS NULL) = ({right} IS NULL)";
    }

    // A plain cast would take a date or a timestamp to be in the session's time zone.
    public override string Convert(string sql, DataType from, DataType to) =>
        NeedsZone(from, to) ? $"(CAST({sql} AS timestamp) AT TIME ZONE 'UTC')" : Cast(sql, to);

    public override string Comparand(string sql, DataType own, DataType other) =>
        NeedsZone(own, other) ? Convert(sql, own, other) : sql;

    // The session's settings are the user's, so they may be any.
    public override string FetchedText(string sql, DataType type) => type.Kind switch
    {
        TypeKind.TimestampTz => FetchedText($"({sql} AT TIME ZONE 'UTC')", new DataType(TypeKind.Timestamp)),
        TypeKind.Date or TypeKind.Timestamp when !PrintsIsoDates => $"replace({CanonicalText(sql, type)}, 'T', ' ')",
        TypeKind.Float when !PrintsExactFloats =>
            $"CASE WHEN {sql} - {sql} = 0 THEN to_char({sql}, '9.9999999999999999EEEE') "
            + $"ELSE {Cast(sql, DataType.Text)} END",
        _ => Cast(sql, DataType.Text),
    };

    // JSON is the one output of dates that DateStyle does not touch.
    public override string CanonicalText(string sql, DataType type) => type.Kind switch
    {
        TypeKind.Decimal => $"regexp_replace({Cast(sql, DataType.Text)}, '[.]0*$|([.][0-9]*[1-9])0+$', {Text(@"\1")})",
        TypeKind.Float => $"CAST({sql} + 0 AS text)",
        TypeKind.Date or TypeKind.Timestamp => $"(to_json({sql}) #>> '{{}}')",
        TypeKind.TimestampTz =>
            $"regexp_replace(to_json({sql} AT TIME ZONE 'UTC') #>> '{{}}', '([0-9])( BC)?$', {Text(@"\1Z\2")})",
        _ => Cast(sql, DataType.Text),
    };

    // Computed rows have no statistics, and where the planner expects one row it loops over the other side for each:
    // quadratic time when it is wrong. The branch adds to the estimate and returns nothing.
    public override string JoinInput(string reference, int columns) =>
        $"(SELECT * FROM {reference} UNION ALL SELECT {string.Join(", ", Enumerable.Repeat("NULL", columns))} "
        + "FROM generate_series(1, 30) WHERE now() IS NULL)";

    // With no statistics of the other side, the planner would build a hash table of millions of rows to find a few.
    // OFFSET keeps it from turning the subquery into that join again.
    public override string Lookup(string table, string condition) =>
        $"(SELECT * FROM {table} WHERE {condition} OFFSET 0)";

    public override string Rows(Rows rows, ValueTable values) => rows.Set.Count <= MostListedRows || !ReadsNullInArrays
        ? base.Rows(rows, values)
        : $"SELECT * FROM unnest({string.Join(", ", rows.Columns.Select((column, index) =>
            $"\n  CAST({Text(ArrayOf(rows.Set, column, values))} AS {TypeName(rows.ColumnTypes[index])}[])"))})";

    // Whether a backslash escapes depends on a setting, except after E. Version 12 takes codes past ASCII only in
    // UTF-8.
    protected override bool NeedsCode(char c) =>
        c == '\\' || (base.NeedsCode(c) && (Encoding is null || char.IsAscii(c)));

    protected override string EscapedText(string text)
    {
        var sql = new StringBuilder("E'", text.Length + 16);
        foreach (var c in text)
        {
            _ = c is '\\' or '\'' ? sql.Append(c, 2)
                : NeedsCode(c) ? sql.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:x4}")
                : sql.Append(c);
        }

        return sql.Append('\'').ToString();
    }

    private static bool NeedsZone(DataType from, DataType to) =>
        to.Kind == TypeKind.TimestampTz && from.Kind is TypeKind.Date or TypeKind.Timestamp;

    private static string ArrayOf(RowSet rows, int column, ValueTable values)
    {
        var array = new ArrayBufferWriter<byte>();
        for (var row = 0; row < rows.Count; row++)
        {
            var value = rows[row][column];
            var quote = values.KindOf(value) == ValueKind.Text ? "\""u8 : [];
            var rest = values.TextOf(value);
            array.Write(row == 0 ? "{"u8 : ","u8);
            array.Write(quote);
            while (rest.IndexOfAny("\"\\"u8) is >= 0 and var special)
            {
                array.Write(rest[..special]);
                array.Write([(byte)'\\', rest[special]]);
                rest = rest[(special + 1)..];
            }

            array.Write(rest);
            array.Write(quote);
        }

        array.Write("}"u8);
        return System.Text.Encoding.UTF8.GetString(array.WrittenSpan);
    }
}
