/**
 * The library's types as the compiler sees them. What a program gives us may come to take more forms, so each form is a
 * fact of its own. What we give a program may not, so its forms are one fact.
 */
import ts from "typescript";

type Way = "in" | "out";

const { TypeFlags, SymbolFlags, SignatureKind } = ts;
const GENERIC = TypeFlags.Instantiable;
const LABELS = ["function", "type", "kind"];
/** A program makes these. Every other exported type it is given. */
const GIVEN_BY_PROGRAMS = /Options$|^ByteSource$/;
/** A layout is made by our functions and handed back to us, so only its name is part of the face. */
const OPAQUE = /^(Layout|RecordLayout|Fields|\w*Field)$/;

export function typeFacts(entry: string): string[] {
  const program = ts.createProgram([entry], { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"] });
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
    .map((each) => [each.name, each.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each] as const);
  const names = new Map(
    exported.flatMap(([name, symbol]) =>
      symbol.flags & SymbolFlags.Type ? [[checker.getDeclaredTypeOfSymbol(symbol), name] as const] : [],
    ),
  );
  const facts: string[] = [];
  const membersOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
  const isForeign = (symbol?: ts.Symbol) =>
    symbol?.declarations?.some(
      (each) => !ts.isMappedTypeNode(each) && each.getSourceFile().fileName.includes("/node_modules/"),
    );
  const isObject = (type: ts.Type) => type.flags & (TypeFlags.Object | TypeFlags.Intersection);
  const isList = (type: ts.Type) => checker.isArrayType(type) || checker.isTupleType(type);
  const argumentsOf = (type: ts.Type) => checker.getTypeArguments(type as ts.TypeReference);

  function formOf(type: ts.Type): string {
    if (type.flags & GENERIC) return "generic";
    if (!isObject(type)) return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
    return isList(type)
      ? "array"
      : isForeign(type.symbol) && !type.symbol.name.startsWith("__")
        ? type.symbol.name
        : "object";
  }

  /** Tells one object of a union from the others. */
  function labelOf(type: ts.Type): string {
    const words = LABELS.flatMap((key) => {
      const property = isObject(type) ? type.getProperty(key) : undefined;
      const values = property ? membersOf(checker.getTypeOfSymbol(property)) : [];
      return values.flatMap((each) => (each.isStringLiteral() ? [each.value] : [])).sort()[0] ?? [];
    });
    // The released member for MT messages of the type `message` may be split, as each gains fields of its own.
    return words.length > 0 ? `(${words.join(" ").replace(/^MT\d+ message$/, "MT000 message")})` : "";
  }

  function walk(path: string, given: ts.Type, way: Way, above: ts.Type[]): void {
    const type = (way === "in" && given.flags & GENERIC && checker.getBaseConstraintOfType(given)) || given;
    const defined = membersOf(type).filter(({ flags }) => !(flags & TypeFlags.Undefined));
    const name = above.length > 0 && (names.get(type) ?? (defined.length === 1 && names.get(defined[0])));
    if (name) return void facts.push(`${path}: ${name}`);
    if (above.includes(type)) return;
    const forms = [...new Set(membersOf(type).map(formOf))].sort();
    if (way === "out") facts.push(`${path}: ${forms.join(" | ")}`);
    for (const member of membersOf(type)) {
      if (member.isLiteral()) facts.push(`${path}: ${checker.typeToString(member)}`);
      else if (way === "in") facts.push(`${path}: ${formOf(member)}`);
      if (isObject(member))
        walkObject(path + (defined.length > 1 ? labelOf(member) : ""), member, way, [...above, type]);
    }
  }

  function walkObject(path: string, type: ts.Type, way: Way, above: ts.Type[]): void {
    if (OPAQUE.test(type.aliasSymbol?.name ?? type.symbol?.name ?? "")) return;
    if (formOf(type) !== "object") {
      const [inner] = (type as ts.TypeReference).target ? argumentsOf(type) : [];
      return inner && (isList(type) || !/Buffer|Uint8Array/.test(formOf(type)))
        ? walk(`${path}[]`, inner, way, above)
        : undefined;
    }
    const properties = type.getProperties().filter((each) => !isForeign(each) && !/^(#|prototype$)/.test(each.name));
    const needed = properties.filter(({ flags }) => !(flags & SymbolFlags.Optional)).map(({ name }) => name);
    if (way === "in" && properties.length > 0) facts.push(`${path} needs ${needed.sort().join(", ") || "nothing"}`);
    for (const each of properties) walk(`${path}.${each.name}`, checker.getTypeOfSymbol(each), way, above);
    for (const { type: value } of checker.getIndexInfosOfType(type)) walk(`${path}.*`, value, way, above);
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      for (const signature of checker.getSignaturesOfType(type, kind)) {
        if (way === "out") facts.push(`${path}() needs ${signature["minArgumentCount"]}`);
        for (const [index, each] of signature.parameters.entries())
          walk(`${path}(${index + 1})`, checker.getTypeOfSymbol(each), way === "in" ? "out" : "in", above);
        walk(`${path}()`, signature.getReturnType(), way, above);
      }
    }
  }

  for (const [name, symbol] of exported) {
    if (symbol.flags & SymbolFlags.Value) walk(name, checker.getTypeOfSymbol(symbol), "out", []);
    if (!(symbol.flags & SymbolFlags.Type)) continue;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    // It is a DtcRecord and a few keys more, so one member shows what it adds.
    const shown = name === "DeliveredRecord" ? membersOf(type).find((each) => labelOf(each) === "(unknown)")! : type;
    walk(`type ${name}`, shown, GIVEN_BY_PROGRAMS.test(name) ? "in" : "out", []);
  }
  return facts;
}
