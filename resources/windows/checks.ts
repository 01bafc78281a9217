import { compareNames, groupBy, type CheckedInstances, type PlatformCheck } from '../../src/kit.js';

type Server = CheckedInstances['nodes'][number];

const MOST_NAMED = 10;

const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

const patchesOf = ({ patches = [] }: Server): Set<string> => new Set(patches.map((patch) => patch.toUpperCase()));

/** Each version of Windows has patches of its own, so only servers with the same one are peers. */
function peerGroups(servers: readonly Server[]): { role: string; peers: Server[] }[] {
  const places = servers
    .filter(({ patches }) => patches !== undefined)
    .flatMap((server) => (server.roles ?? []).map((role) => ({ role, server })));
  const groups = groupBy(places, ({ role, server }) => `${role}\0${server.os ?? ''}`.toLowerCase());
  return [...groups.values()].map((group) => ({ role: group[0]!.role, peers: group.map(({ server }) => server) }));
}

export const serverChecks: readonly PlatformCheck[] = [
  {
    id: 'server-patches-differ',
    severity: 'warning',
    title: 'A server lacks patches that another of its role has',
    advice:
      'It stays open to what those patches close, and may act unlike its peers when it takes over their work. Bring all servers of a role to the same patches.',
    types: ['Node'],
    run({ nodes }) {
      const found = new Map<string, { subject: string; message: string }>();
      for (const { role, peers } of peerGroups(nodes)) {
        const all = [...new Set(peers.flatMap((peer) => [...patchesOf(peer)]))].sort(compareNames);
        for (const server of peers) {
          const own = patchesOf(server);
          const missing = all.filter((patch) => !own.has(patch));
          const message = `lacks ${listed(missing)}, which another ${role} server has`;
          // A server with several roles is named once for the same patches.
          if (missing.length > 0) found.set(`${server.name} ${missing}`, { subject: server.name, message });
        }
      }
      return found.values();
    },
  },
];
