using System.Text;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.SqlWriting;

/// <summary>Quoting, literals and type names. A dialect overrides only what its engine does differently.</summary>
internal abstract class SqlDialect
{
    // Stands for a newline in a user's name until the statement is finished, so that indenting leaves the name alone.
    private const char OwnNewline = '\0';

    public static SqlDialect For(EngineKind engine) =>
        engine == EngineKind.Postgres ? new PostgresDialect() : new DuckDbDialect();

    /// <summary>
    /// The most digits after the point that exact arithmetic may need. Past that it is done in floats.
    /// </summary>
    public virtual int MostExactScale => int.MaxValue;

    /// <summary>Whether exact numbers must be brought to one scale before they meet in a union.</summary>
    public virtual bool HasFixedScales => false;

    /// <summary>What gives text the collation that meets any other without a conflict.</summary>
    public virtual string NeutralCollation => "";

    public static string Quote(string identifier) =>
        $"\"{identifier.Replace("\"", "\"\"").Replace('\n', OwnNewline)}\"";

    /// <summary>A user's SQL, with its line breaks kept safe from indenting.</summary>
    public static string Verbatim(string sql) => sql.Replace('\n', OwnNewline);

    /// <summary>The last step in writing a statement.</summary>
    public static string Finish(string sql) => sql.Replace(OwnNewline, '\n');

    public virtual string TypeName(DataType type) => type.Kind switch
    {
        TypeKind.Integer => "bigint",
        TypeKind.Text => "text",
        TypeKind.Decimal => "numeric",
        TypeKind.Float => "double precision",
        TypeKind.TimestampTz => "timestamptz",
        _ => type.ToString(),
    };

    public string Cast(string sql, DataType type) => $"CAST({sql} AS {TypeName(type)})";

    /// <summary>A column or a constant, as the type that it is read as.</summary>
    public virtual string Convert(string sql, DataType from, DataType to) => Cast(sql, to);

    /// <summary>One side of a comparison, in a form that compares rightly with a value of the other type.</summary>
    public virtual string Comparand(string sql, DataType own, DataType other) => sql;

    /// <summary>One step of arithmetic on floats. It fails if the result overflows, or underflows to zero.</summary>
    public virtual string FloatOperation(string left, ArithmeticOperator operation, string right) =>
        $"({left} {(char)operation} {right})";

    public string Literal(Value value, DataType type) => value.Kind switch
    {
        ValueKind.Null => Cast("NULL", type),
        ValueKind.Boolean => value.Text,
        ValueKind.Number when type.Kind != TypeKind.Float && char.IsAsciiDigit(value.Text[^1]) =>
            ExactNumber(value.Text, type),
        _ when type.Kind == TypeKind.Text => Text(value.Text),
        _ => Cast(Text(InputText(value.Text, type)), type),
    };

    /// <summary>
    /// A literal that fills a column. In a union of 3 and a wide decimal column, DuckDB would round that column.
    /// </summary>
    public string ColumnLiteral(Value value, DataType type) =>
        HasFixedScales && type.Kind == TypeKind.Decimal && value.Kind == ValueKind.Number
            ? Cast(Literal(value, type), type)
            : Literal(value, type);

    /// <summary>A string that no server setting reads differently and no terminal acts on.</summary>
    public virtual string Text(string text)
    {
        // A list of rows can be megabytes of text, nearly always of the plainest kind.
        var isPlain = !text.AsSpan().ContainsAnyExceptInRange(' ', '~') && !text.Contains('\\');
        return isPlain || !text.Any(NeedsCode) ? $"'{text.Replace("'", "''")}'" : EscapedText(text);
    }

    /// <summary>How the engine reads the canonical text of a value.</summary>
    public virtual string InputText(string canonical, DataType type) => canonical;

    /// <summary>A text column with its own collation taken off, so that only identical strings are equal.</summary>
    public abstract string Bytewise(string sql);

    /// <summary>What to compare or sort in place of a text, to get the order of its code points.</summary>
    public virtual string CodePointKey(string sql) => $"{sql} COLLATE \"C\"";

    /// <summary>The text of a column that is not stored as text.</summary>
    public string TextOf(string sql, TableColumn column) => column.ToText?.Invoke(sql) ?? Cast(sql, DataType.Text);

    /// <summary>A column of the type, or the text of one of its values, as that type.</summary>
    public static string AsNative(string sql, ServerType type) =>
        type.SqlCollation is null
            ? $"CAST({sql} AS {type.SqlName})"
            : $"(CAST({sql} AS {type.SqlName}) COLLATE {type.SqlCollation})";

    public static string Operator(string symbol, ServerType type) =>
        type.OperatorSchema is null ? symbol : $"OPERATOR({type.OperatorSchema}.{symbol})";

    public abstract string SameValue(string left, string right, DataType type);

    /// <summary>A value as the text that <see cref="Model.Values.CanonicalText.FromEngine"/> takes.</summary>
    public virtual string FetchedText(string sql, DataType type) => Cast(sql, DataType.Text);

    /// <summary>The canonical text of a value that is not text, whatever the session's settings.</summary>
    public abstract string CanonicalText(string sql, DataType type);

    /// <summary>A computed relation as the input of a join, in the form that gets it planned best.</summary>
    public virtual string JoinInput(string reference, int columns) => reference;

    /// <summary>A subquery that the engine has to run for each row; null where a plain join does as well.</summary>
    public virtual string? Lookup(string table, string condition) => null;

    /// <summary>Whether it has <c>SEMI JOIN</c> and <c>ANTI JOIN</c>, which spare it a subquery.</summary>
    public virtual bool HasFilteringJoins => false;

    /// <summary>A query for the rows.</summary>
    public virtual string Rows(Rows rows, ValueTable values)
    {
        var sql = new StringBuilder("VALUES");
        for (var row = 0; row < rows.Set.Count; row++)
        {
            sql.Append(row == 0 ? "\n  (" : ",\n  (");
            sql.AppendJoin(", ", rows.Columns.Select((column, index) =>
                ColumnLiteral(values[rows.Set[row][column]], rows.ColumnTypes[index])))
                .Append(')');
        }

        return sql.ToString();
    }

    public static string TableName(TableSource source) => source switch
    {
        EngineTable table => string.Join('.', table.Path.Select(Quote)),
        _ => $"({((EngineQuery)source).Sql.Replace('\n', OwnNewline)})",
    };

    protected virtual string ExactNumber(string digits, DataType type) => digits;

    protected virtual bool NeedsCode(char c) => TerminalText.IsControl(c);

    protected abstract string EscapedText(string text);
}
