namespace SindyFast;

/// <summary>Completes a second-order fit, whose equations are the velocities', with each position's equation x′ = x'.</summary>
internal static class VelocityLinks
{
    /// <summary>The first-order shape and coefficients: the positions' equations, then the velocities'.</summary>
    public static (ModelShape Shape, double[] Coefficients) Add(ModelShape fitted, double[] coefficients)
    {
        // The library need not hold a velocity itself, but the model must.
        TermSet terms = fitted.Terms;
        string[] absent = [.. fitted.Equations.Except(terms.Names)];
        if (absent.Length > 0)
            terms = new TermSet(terms.Library + Library.Expressions(absent), terms.Variables, terms.Features);

        int count = fitted.Equations.Count, width = fitted.Terms.Count;
        string[] equations = [.. fitted.Equations.Select(velocity => velocity[..^1]), .. fitted.Equations];
        double[] linked = new double[equations.Length * terms.Count];
        for (int equation = 0; equation < count; equation++)
        {
            linked[(equation * terms.Count) + terms.IndexOf(fitted.Equations[equation])] = 1;
            coefficients.AsSpan(equation * width, width).CopyTo(linked.AsSpan((count + equation) * terms.Count));
        }

        return (new ModelShape(terms, equations.AsReadOnly(), fitted.Kind), linked);
    }
}
