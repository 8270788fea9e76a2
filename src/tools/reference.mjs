// Writes docs/reference.md from the doc comments of all that the packages export. With --check it writes
// nothing, and fails if that page is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { Node, Project, ts } from 'ts-morph';
import { inRoot } from './project.mjs';

const PAGE = 'docs/reference.md';
const ENTRY_POINTS = {
  beamfence: 'src/index.ts',
  'beamfence/server': 'src/server/index.ts',
  'beamfence-cesium': 'plugin/cesium/index.ts',
};

const faults = [];
const code = (text) => `\`\`\`ts\n${text.trim()}\n\`\`\``;
const oneLine = (text) =>
  text
    .replace(/\s+/g, ' ')
    .replace(/([([]) /g, '$1')
    .replace(/,? ([)\]])/g, '$1')
    .trim();
const statementOf = (node) => (Node.isVariableDeclaration(node) ? node.getVariableStatement() : node);
const commentOf = (node) => statementOf(node).getJsDocs?.().at(-1);
const functionOf = (node) =>
  Node.isVariableDeclaration(node) ? node.getInitializerIfKind(ts.SyntaxKind.ArrowFunction) : node;

/** A function's or a method's text, up to its body. */
function signatureOf(node) {
  const text = node.getText();
  const body = node.getBody?.();
  return oneLine(body ? text.slice(0, body.getStart() - node.getStart()) : text).replace(
    /^export |( =>|;)$/g,
    '',
  );
}

function describe(comment) {
  if (!comment) return [];
  const tags = comment.getTags().map((tag) => {
    const text = tag.getCommentText() ?? '';
    if (tag.getTagName() === 'example') return text.includes('```') ? text : code(text);
    return `- ${tag.getTagName() === 'param' ? `\`${tag.getName()}\`` : `*${tag.getTagName()}*`}: ${oneLine(text)}`;
  });
  return [comment.getDescription().trim(), ...tags].filter(Boolean);
}

const isPublic = (member) =>
  !member.getName?.().startsWith('#') &&
  !member.hasModifier?.('private') &&
  !member.hasModifier?.('protected');

function describeMembers(node) {
  return node
    .getMembers()
    .filter(isPublic)
    .flatMap((member) => {
      const signature = Node.isPropertyDeclaration(member)
        ? oneLine(member.getText()).replace(/( = .*)?;$/, '')
        : signatureOf(member);
      return [`**\`${signature}\`**`, ...describe(commentOf(member))];
    });
}

function describeExport(name, node) {
  const comment = commentOf(node);
  const callable = Node.isClassDeclaration(node) || functionOf(node)?.getBody?.() !== undefined;
  const where = `${name} in ${node.getSourceFile().getBaseName()}`;
  if (!comment) faults.push(`${where} has no doc comment`);
  else if (callable && !comment.getTags().some((tag) => tag.getTagName() === 'example'))
    faults.push(`${where} has no @example`);

  const head = [`### ${name}`];
  if (Node.isClassDeclaration(node)) return [...head, ...describe(comment), ...describeMembers(node)];
  if (Node.isFunctionDeclaration(node)) head.push(code(signatureOf(node)));
  else if (callable) head.push(code(`const ${name} = ${signatureOf(functionOf(node))}`));
  else if (!Node.isVariableDeclaration(node)) head.push(code(node.getText().replace(/^export /, '')));
  return [...head, ...describe(comment)];
}

const project = new Project({
  compilerOptions: {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    noLib: true,
    noResolve: true,
  },
});
project.addSourceFilesAtPaths([inRoot('src/**/*.ts'), inRoot('plugin/cesium/*.ts')]);
const described = new Set();
const chapters = Object.entries(ENTRY_POINTS).flatMap(([entry, path]) => {
  const exported = [...project.getSourceFileOrThrow(inRoot(path)).getExportedDeclarations()]
    .map(([name, nodes]) => ({ name, node: nodes[0] }))
    .filter(({ node }) => !described.has(node))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  for (const { node } of exported) described.add(node);
  const isType = ({ node }) => Node.isInterfaceDeclaration(node) || Node.isTypeAliasDeclaration(node);
  const describeAll = (list) => list.flatMap(({ name, node }) => describeExport(name, node));
  return [
    `## ${entry}`,
    ...describeAll(exported.filter((each) => !isType(each))),
    `## Types of ${entry}`,
    ...describeAll(exported.filter(isType)),
  ];
});

const introduction = `# API reference

\`npm run reference\` writes this page from the doc comments in the source. For an introduction, read
[the library](library.md), [the server](server.md) or [the plugin](plugin.md).`;
const page = `${[introduction, ...chapters].join('\n\n')}\n`;
if (!process.argv.includes('--check')) writeFileSync(inRoot(PAGE), page);
else if (readFileSync(inRoot(PAGE), 'utf8') !== page)
  faults.push(`${PAGE} is out of date: run \`npm run reference\``);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
