// Settings name event receivers and providers by their types on purpose.
const TYPE_NAME = /^Microsoft\.SharePoint\.(Administration\.)?SP(?!\w*(Receiver|Provider)$)\w+$/;

/** Whether a text is what PowerShell prints for one of SharePoint's objects. */
export function isTypeName(text: string): boolean {
  return TYPE_NAME.test(text);
}
