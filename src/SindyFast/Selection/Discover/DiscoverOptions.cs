namespace SindyFast;

/// <summary>
/// The settings of <c>Sindy.Discover</c>. There is no threshold and no window among them: the data decides both. The
/// default library is the polynomials up to degree 2.
/// </summary>
public sealed record DiscoverOptions : ProblemOptions;
