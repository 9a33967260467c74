namespace SindyFast;

/// <summary>What <see cref="SindyModel.Export"/> writes.</summary>
public enum ExportFormat
{
    /// <summary>A Python function that needs only NumPy, and suits SciPy's <c>solve_ivp</c>.</summary>
    Python,

    /// <summary>A C# class that needs no package.</summary>
    CSharp,

    /// <summary>A MATLAB or Octave function that suits <c>ode45</c>.</summary>
    Matlab,

    /// <summary>An amsmath <c>align*</c> block, with coefficients to four significant digits.</summary>
    Latex,
}
