import type { CassandraSettings } from '../../../shared/connections.ts';
import { DeskError } from '../../../shared/errors.ts';
import { networkFault } from '../../connections/network-fault.ts';

/** Error codes of the native protocol. */
const UNAVAILABLE = 0x1000;
const OVERLOADED = 0x1001;
const WRITE_TIMEOUT = 0x1100;
const READ_TIMEOUT = 0x1200;
const UNAUTHORIZED = 0x2100;

/** With `innerErrors`, no host would serve, and each has its own reason. */
type DriverError = Error & { code?: unknown; innerErrors?: Record<string, DriverError> };

function responseFault({ code, message }: DriverError): string {
  switch (code) {
    case UNAUTHORIZED:
      return `${message}. Ask the cluster's administrator to grant it.`;
    case UNAVAILABLE:
      return 'Too few replicas are up in this data centre for a quorum. Try again when the nodes are back.';
    case OVERLOADED:
    case READ_TIMEOUT:
    case WRITE_TIMEOUT:
      return 'The cluster is too busy to answer in time. Try again later.';
    default:
      return `Cassandra refused the request: ${message}`;
  }
}

function hostFault(address: string, error: DriverError, settings: CassandraSettings): string {
  if (error.name === 'AuthenticationError') {
    return settings.user && settings.password
      ? `${address} refused the password of user ${settings.user}.`
      : `${address} asks for a user and password.`;
  }
  // A node that only speaks TLS sends a plain client one of these, by its version.
  if (!settings.tls && /socket was closed|ECONNRESET|EPIPE|not an SSL/i.test(error.message)) {
    return `${address} closed the connection. If it requires TLS, turn TLS on; otherwise check that this is Cassandra's client port.`;
  }
  if (error.name === 'ResponseError') return responseFault(error);
  return networkFault(address, error) ?? `The connection to ${address} was lost (${error.message}).`;
}

/** Words an error of the driver by its cause. Any other error passes as it is. */
export function cassandraFault(error: unknown, settings: CassandraSettings): unknown {
  if (!(error instanceof Error)) return error;
  const { name, message, innerErrors }: DriverError = error;
  const fault = (text: string): DeskError => new DeskError('connection', text, { cause: error });
  const hosts = settings.hosts.join(', ');

  const dataCentres = /^Datacenter .* was not found.*\[(.*)\]/.exec(message)?.[1];
  if (dataCentres) {
    return fault(`The cluster has no data centre ${settings.dataCentre}. It has ${dataCentres}.`);
  }
  if (name === 'NoHostAvailableError') {
    const causes = Object.entries(innerErrors ?? {}).map(([address, inner]) =>
      hostFault(address, inner, settings),
    );
    if (causes.length > 0) return fault([...new Set(causes)].slice(0, 3).join(' '));
    return fault(
      /resolved/.test(message)
        ? `The name in ${hosts} cannot be found. Check its spelling and your VPN.`
        : `The connection to ${hosts} was lost.`,
    );
  }
  const isDrivers = /^(Response|Authentication|Driver|OperationTimedOut|BusyConnection)Error$/.test(name);
  return isDrivers ? fault(hostFault(hosts, error, settings)) : error;
}
