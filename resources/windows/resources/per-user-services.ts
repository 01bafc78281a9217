import type { Context } from '../../../src/kit.js';

/** SERVICE_USERSERVICE_INSTANCE, in a service's type. */
const USER_SERVICE_INSTANCE = 0x80;

/** Windows' own templates. They tell a per-user service where the source does not give its type. */
const TEMPLATES = new RegExp(
  `^(${`AarSvc BcastDVRUserService BluetoothUserService CaptureService cbdhsvc CDPUserSvc CloudBackupRestoreSvc
     ConsentUxUserSvc CredentialEnrollmentManagerUserSvc DeviceAssociationBrokerSvc DevicePickerUserSvc DevicesFlowUserSvc
     MessagingService NPSMSvc OneSyncSvc P9RdrService PenService PimIndexMaintenanceSvc PrintWorkflowUserSvc UdkUserSvc
     UnistoreSvc UserDataSvc webthreatdefusersvc WpnUserService`.replace(/\s+/g, '|')})_`,
  'i',
);

export interface Service {
  name: string;
  serviceType?: number | string;
}

export function isPerUser({ name, serviceType = '' }: Service): boolean {
  if (!/_[\da-f]+$/i.test(name)) return false;
  if (/^\d+$/.test(String(serviceType))) return (Number(serviceType) & USER_SERVICE_INSTANCE) !== 0;
  // Win32_Service has no word for these types.
  return serviceType === 'Unknown' || TEMPLATES.test(name);
}

/** Windows makes a per-user service at each sign-in, with a new ending, and removes it at sign-out. It is no setting. */
export function withoutPerUser<Item extends Service>(services: Item[], context: Context): Item[] {
  return services.filter((service) => {
    if (!isPerUser(service)) return true;
    context.warn(
      'is a per-user service, which Windows makes anew at each sign-in; it is neither exported nor compared',
      service,
    );
    return false;
  });
}

/** A script or snapshot may still name one. */
export function perUserFault(name: unknown): string | undefined {
  if (typeof name !== 'string' || !isPerUser({ name })) return undefined;
  return 'is a per-user service, whose name changes at each sign-in; take it out of this file';
}
