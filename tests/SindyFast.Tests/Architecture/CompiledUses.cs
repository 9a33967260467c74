using System.Reflection;
using System.Reflection.Emit;

namespace SindyFast.Tests;

/// <summary>
/// Reads from compiled code which types a type uses, so that a name in a comment or a namesake counts for nothing.
/// </summary>
internal static class CompiledUses
{
    public const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value, code => code.OperandType);

    /// <summary>Each outermost type of an assembly, with each outermost type that it or its nested types use.</summary>
    public static IEnumerable<(Type User, Type Used)> In(Assembly assembly) => assembly.GetTypes()
        .SelectMany(type => Of(type).SelectMany(Parts).Select(used => (Outermost(type), Outermost(used))))
        .Distinct();

    /// <summary>The methods, fields and types that the code of an assembly names.</summary>
    public static IEnumerable<MemberInfo> Members(Assembly assembly) =>
        assembly.GetTypes().SelectMany(type => type.GetMembers(Declared).OfType<MethodBase>()).SelectMany(Named);

    private static IEnumerable<Type> Of(Type type) =>
    [
        type.BaseType, .. type.GetInterfaces(),
        .. type.GetMembers(Declared).SelectMany(Signature),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(Named).SelectMany(Signature),
    ];

    private static IEnumerable<Type> Signature(MemberInfo member) => member switch
    {
        Type type => [type],
        FieldInfo field => [field.DeclaringType, field.FieldType],
        MethodBase method =>
        [
            method.DeclaringType, (method as MethodInfo)?.ReturnType,
            .. method.GetParameters().Select(parameter => parameter.ParameterType),
            .. method.IsGenericMethod ? method.GetGenericArguments() : [],
        ],
        _ => [],
    };

    private static IEnumerable<MemberInfo> Named(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[] ofType = method.DeclaringType.GetGenericArguments(),
            ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : [];
        for (int at = 0; at < code.Length;)
        {
            OperandType operand = Operands[code[at] == 0xFE ? (short)((code[at++] << 8) | code[at++]) : code[at++]];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
                yield return method.Module.ResolveMember(BitConverter.ToInt32(code, at), ofType, ofMethod);
            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    private static IEnumerable<Type> Parts(Type type) =>
        type is null || type.IsGenericParameter || type.IsFunctionPointer ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : type.IsConstructedGenericType ? [type.GetGenericTypeDefinition(), .. type.GenericTypeArguments.SelectMany(Parts)]
        : [type];

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;
}
