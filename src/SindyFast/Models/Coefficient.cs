namespace SindyFast;

/// <summary>A number that belongs to one term of one equation.</summary>
/// <param name="Equation">The equation's name, such as <c>x</c>.</param>
/// <param name="Term">The term's name, such as <c>x y</c>.</param>
/// <param name="Value">The number.</param>
public readonly record struct Coefficient(string Equation, string Term, double Value);
