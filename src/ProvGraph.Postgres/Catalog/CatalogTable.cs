using System.Globalization;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Postgres.Catalog;

/// <param name="Number">Its <c>attnum</c>, which counts dropped columns too.</param>
internal sealed record CatalogColumn(int Number, string Name, TypeRow Type)
{
    public int TypeModifier { get; init; } = -1;

    /// <summary>Null for the database's own.</summary>
    public CollationRow? Collation { get; init; }

    public bool IsNotNull { get; init; }
}

/// <summary>What the catalog says of one table, and what that means for reading it.</summary>
/// <param name="row">Any of its rows, for what they say of the table.</param>
internal sealed class CatalogTable(ColumnRow row, DescendantsRow? descendants, ImmutableArray<CatalogColumn> columns)
{
    public string Schema => row.SchemaName;

    public string Name => row.TableName;

    public string Description => row.Description;

    public int? PathPosition => row.PathPosition;

    public long Oid => row.TableId;

    /// <summary>Whether the role may read at least one column.</summary>
    public bool MayRead => row.MayRead;

    /// <summary>Whether <c>LOCK TABLE</c> takes its kind, and the role may read all of it.</summary>
    public bool MayLock => row is { RelationKind: "r" or "p" or "v", MayReadAll: true };

    /// <summary>Whether there may be partitions or heirs under it.</summary>
    public bool MayHaveParts => Kind == TableKind.View || row.HasChildren;

    /// <summary>
    /// Whether a view, a policy or a foreign data wrapper computes its rows, under the session's settings.
    /// </summary>
    public bool DependsOnSettings => Kind == TableKind.View || row.HasPolicies || HasForeignRows;

    /// <summary>Whether reading it reads no other table.</summary>
    public bool StandsAlone => !MayHaveParts && !DependsOnSettings;

    private TableKind Kind => row.RelationKind switch
    {
        "v" => TableKind.View,
        "m" => TableKind.MaterializedView,
        _ => TableKind.Table,
    };

    private bool HasForeignRows => row.RelationKind == "f" || descendants is { HasForeignTable: true };

    // A scan also gives the rows of heirs, which need not keep their parent's constraints, and those of foreign
    // tables, whose constraints nobody checks.
    private bool KeepsConstraints => !HasForeignRows && descendants is not { HasHeir: true };

    private object Definition => (
        (Description, PathPosition, row.UniqueIndexes, Kind),
        (MayRead, MayLock, MayHaveParts, DependsOnSettings, KeepsConstraints),
        columns.ToSeq());

    /// <summary>
    /// Whether a program that was checked against this one is right for the other, which may have taken its name.
    /// </summary>
    public bool IsDefinedAs(CatalogTable other) => Definition.Equals(other.Definition);

    public StoredTable Open(ColumnTypes types, Lazy<List<LargeColumnRow>> largeColumns)
    {
        var withKeptConstraints = columns
            .Select(column => column with { IsNotNull = column.IsNotNull && KeepsConstraints });
        ImmutableArray<TableColumn> opened = [.. withKeptConstraints.Select(types.ToColumn)];

        // Nothing says that different values of an arbitrary type have different texts.
        bool TellsRowsApart(int position) =>
            !opened[position].Nullable && opened[position].Type.Native is not ServerType;

        Deduplication DeduplicationOf(int position) =>
            largeColumns.Value.Find(large => large.Name == columns[position].Name) switch
            {
                null => Deduplication.Any,
                { IsIndexed: true } when opened[position].Reading == ColumnReading.Plain => Deduplication.ByIndex,
                _ => Deduplication.BySorting,
            };

        return new StoredTable(Name, new EngineTable([Schema, Name]), opened)
        {
            Kind = Kind,
            Keys = [.. UniqueIndexes().Where(key => key.All(TellsRowsApart))],
            DeduplicationOf = position => row.IsLarge ? DeduplicationOf(position) : Deduplication.Any,
        };
    }

    /// <summary>The positions of each one's columns.</summary>
    private IEnumerable<ImmutableArray<int>> UniqueIndexes()
    {
        var positions = columns.Index().ToDictionary(column => column.Item.Number, column => column.Index);
        foreach (var index in row.UniqueIndexes?.Split(',') ?? [])
        {
            var numbers = index.Split(' ').Select(number => int.Parse(number, CultureInfo.InvariantCulture));
            yield return [.. numbers.Select(number => positions[number]).Distinct()];
        }
    }
}
