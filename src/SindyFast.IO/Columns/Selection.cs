namespace SindyFast.IO;

/// <summary>The columns to read from one table.</summary>
/// <param name="Roles">What each is for.</param>
/// <param name="Sample">The columns of a sample's values, in order.</param>
internal sealed record Selection(Roles Roles, Column[] Sample)
{
    public Column? Time => Roles.Time;

    public Column? Trajectory => Roles.Trajectory;

    /// <summary>The columns that were left out for holding no numbers, and so must never hold one.</summary>
    public IEnumerable<Column> Watched =>
        Roles.Text.Where(column => column.Kind != ColumnKind.Timestamp).Except(Sample);
}
