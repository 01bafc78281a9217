import { pascalCase } from '../../../model/names.js';
import { RevdscError } from '../../../model/problems.js';

const LEGAL = /^[A-Za-z]\w*$/;
const LONGEST_IN_AZURE = 64;

// A configuration is called like a function, and a keyword or a built-in alias of its name would run in its place.
const TAKEN = new Set(
  `begin break catch class clean configuration continue data define do dynamicparam else elseif end exit filter finally for
  foreach from function if in inlinescript node parallel param process return sequence switch throw trap try until using
  var while workflow ac asnp cat cd chdir cfs clc clear clhy cli clp cls clv cnsn compare copy cp cpi cpp curl cvpa dbp del
  diff dir dnsn ebp echo epal epcsv epsn erase etsn exsn fc fhx fl ft fw gal gbp gc gcb gci gcm gcs gdr ghy gi gin gjb gl gm
  gmo gp gps gpv group gsn gsnp gsv gtz gu gv gwmi h history icm iex ihy ii ipal ipcsv ipmo ipsn irm ise iwmi iwr kill lp ls
  man md measure mi mount move mp mv nal ndr ni nmo npssc nsn nv ogv oh popd ps pushd pwd r rbp rcjb rcsn rd rdr ren ri rjb
  rm rmdir rmo rni rnp rp rsn rsnp rujb rv rvpa rwmi sajb sal saps sasv sbp sc scb select set shcm si sl sleep sls sort sp
  spjb spps spsv start stz sujb sv swmi tee trcm type wget where wjb write`.split(/\s+/),
);

/** The `<N>` of the files: the one asked for, or else one made from the environment's own name. */
export function exportName(asked: string | undefined, environment: string | undefined): string {
  if (asked !== undefined) {
    if (!LEGAL.test(asked))
      throw new RevdscError(`--name ${asked}: a configuration's name is a letter, then letters, digits and _`);
    return asked;
  }
  if (environment !== undefined && LEGAL.test(environment)) return environment;
  const name = pascalCase(environment ?? '').slice(0, 60);
  return LEGAL.test(name) ? name : `Exported${name}`;
}

/** Azure Automation names a configuration after its file, so both need one name, of at most 64 characters. */
export function azureName(
  asked: string | undefined,
  environment: string | undefined,
  types: Iterable<{ name: string }>,
): string {
  const usual = exportName(asked, environment);
  const name = configurationNameOf(asked ?? usual.slice(0, LONGEST_IN_AZURE), types);
  if (name.length <= LONGEST_IN_AZURE) return name;
  throw new RevdscError(`--name ${asked}: Azure Automation takes a name of at most ${LONGEST_IN_AZURE} characters`);
}

export function configurationNameOf(name: string, types: Iterable<{ name: string }>): string {
  const folded = name.toLowerCase();
  return TAKEN.has(folded) || [...types].some((type) => type.name.toLowerCase() === folded)
    ? `${name}Configuration`
    : name;
}
