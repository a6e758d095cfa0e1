// Reads declarations with TypeScript's parser alone, which is quick enough for thousands of them.
"use strict";
const ts = require("typescript");

const parse = (code) => ts.createSourceFile("a.d.ts", code, ts.ScriptTarget.Latest);

function syntaxErrors(code) {
  return parse(code).parseDiagnostics.map((it) => `${it.messageText} at ${JSON.stringify(code.substr(it.start, 40))}`);
}

/** The same text for any two spellings of the same declarations, whatever their comments, quotes and parentheses. */
function outline(code) {
  const describe = (node, parent) => {
    const children = [];
    ts.forEachChild(node, (child) => void children.push(describe(child, ts.isParenthesizedTypeNode(node) ? parent : node)));
    if (ts.isParenthesizedTypeNode(node) || (ts.isUnionTypeNode(node) && ts.isUnionTypeNode(parent))) return children.join(" ");
    if (ts.isIdentifier(node) || ts.isLiteralExpression(node)) return node.text;
    const flags = [node.operator, node.isTypeOnly, node.isTypeOf, node.token, node.flags & ts.NodeFlags.BlockScoped];
    return `${ts.SyntaxKind[node.kind]}${flags.filter(Boolean)}(${children.join(" ")})`;
  };
  return parse(code).statements.map((statement) => describe(statement)).join("\n");
}

module.exports = { parse, syntaxErrors, outline };
