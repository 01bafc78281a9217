import { BYTE_ORDER_MARK } from '../../io/encode.js';
import type { OutputFile } from '../../io/output.js';
import { listPackageFiles, readPackageFile } from '../../io/package-files.js';
import { shippedTemplate } from '../../io/templates.js';
import { compareNames } from '../../model/canonical.js';
import { memoised } from '../../model/groups.js';
import { RevdscError } from '../../model/problems.js';
import type { PropertySchema, PropertyType, TypeSchema } from '../../model/schema.js';
import { quote } from '../script/quote.js';
import { DEFAULT_MODULE_VERSION } from './facts.js';
import { rolesJson } from './roles-json.js';
import { embeddedClasses, ownProperties, schemaMof } from './schema-mof.js';

/** The one file of a module that is not generated: it has `Get-`, `Test-` and `Set-<Type>State` for each resource. */
const SHARED_CODE = 'Shared.psm1';

const PARAMETER_TYPES: Record<PropertyType, string> = {
  ...{ string: 'String', char16: 'Char', boolean: 'Boolean', datetime: 'DateTime', real32: 'Single', real64: 'Double' },
  ...{ uint8: 'Byte', uint16: 'UInt16', uint32: 'UInt32', uint64: 'UInt64' },
  ...{ sint8: 'SByte', sint16: 'Int16', sint32: 'Int32', sint64: 'Int64' },
  credential: 'System.Management.Automation.PSCredential',
  instance: 'Microsoft.Management.Infrastructure.CimInstance',
  any: 'Object',
};

const asPowerShell = (bytes: Buffer): string =>
  BYTE_ORDER_MARK + bytes.toString().replace(BYTE_ORDER_MARK, '').replaceAll('\r\n', '\n');

const template = memoised((name: string) => shippedTemplate('module', `${name}.hbs`));

/** PowerShell's own variables that cannot be assigned, and so are not safe as the variable of a parameter. */
const READ_ONLY_VARIABLE = /^(Host|Home|PID|ExecutionContext|ShellId|PSHome|PSEdition|PSVersionTable|true|false)$/i;

const isMandatory = ({ key, required }: PropertySchema): boolean => Boolean(key || required);

function parameterModel(property: PropertySchema): object {
  const { name, type, list, values } = property;
  const mandatory = isMandatory(property);
  const attributes: [name: string, argumentList: string][] = [];
  if (mandatory && type === 'string') attributes.push(['AllowEmptyString', '']);
  if (mandatory && list) attributes.push(['AllowEmptyCollection', '']);
  if (values) attributes.push(['ValidateSet', values.map((value) => quote(value)).join(', ')]);
  return {
    name,
    mandatory,
    type: `${PARAMETER_TYPES[type]}${list ? '[]' : ''}`,
    attributes: attributes.map(([attribute, argumentList]) => ({ attribute, argumentList })),
  };
}

/** A dynamic parameter has no variable. An alias would not do, as a node looks for each property by its name. */
function parametersModel(properties: readonly PropertySchema[]): object {
  const isDynamic = ({ name }: PropertySchema): boolean => READ_ONLY_VARIABLE.test(name);
  return {
    parameters: properties.filter((property) => !isDynamic(property)).map(parameterModel),
    dynamic: properties.filter(isDynamic).map(parameterModel),
  };
}

function resourceCode(schema: TypeSchema): string {
  const writable = ownProperties(schema).filter(({ readOnly }) => !readOnly);
  const all = parametersModel(writable);
  return template('resource.psm1')({
    type: schema.name,
    shared: SHARED_CODE,
    functions: [
      { verb: 'Get', output: 'Hashtable', ...parametersModel(writable.filter(isMandatory)) },
      { verb: 'Test', output: 'Boolean', ...all },
      { verb: 'Set', output: undefined, ...all },
    ],
  });
}

/** The code that revdsc ships for a module, if any, with the roles that it compares by. */
function shippedCode(types: readonly TypeSchema[]): OutputFile[] | undefined {
  const shipped = types[0]?.module.shippedFolder?.();
  if (shipped === undefined) return undefined;
  return listPackageFiles('templates', shipped)
    .map((path) => {
      const bytes = readPackageFile('templates', shipped, path);
      return { path, content: /\.ps[dm]?1$/i.test(path) ? asPowerShell(bytes) : bytes };
    })
    .concat({ path: 'Roles.json', content: rolesJson(types) })
    .sort((a, b) => compareNames(a.path, b.path));
}

/** A DSC module for types that have none, in a folder of its name. Where revdsc ships no code for it, its functions throw. */
export function moduleFiles(module: string, types: readonly TypeSchema[]): OutputFile[] {
  if (!/^[A-Za-z_][\w.-]*$/.test(module)) throw new RevdscError(`"${module}" is not a legal module name`);
  const schemas = types.toSorted((a, b) => compareNames(a.name, b.name));
  // PowerShell refuses a module whose resources disagree about a class.
  const classes = new Map<string, string>();
  for (const schema of schemas) embeddedClasses(schema, classes);

  const names = schemas.map(({ name }) => name);
  const version = quote(schemas[0]?.module.version ?? DEFAULT_MODULE_VERSION);
  const files: OutputFile[] = [
    { path: `${module}.psd1`, content: template('manifest.psd1')({ version, types: names }) },
    ...(shippedCode(schemas) ?? [
      { path: SHARED_CODE, content: template('shared.psm1')({ module, types: names }), isForUserToEdit: true },
    ]),
    ...schemas.flatMap((schema) => {
      // On Linux, PowerShell finds the folder only in this spelling.
      const stem = `DscResources/${schema.className}/${schema.className}`;
      return [
        { path: `${stem}.schema.mof`, content: schemaMof(schema) },
        { path: `${stem}.psm1`, content: BYTE_ORDER_MARK + resourceCode(schema) },
      ];
    }),
  ];
  return files.map((file) => ({ ...file, path: `${module}/${file.path}` }));
}
