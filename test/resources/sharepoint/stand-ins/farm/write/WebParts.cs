using System;
using System.Linq;
using System.Xml;
using System.Xml.Linq;
using StandIn;
using WebPart = System.Web.UI.WebControls.WebParts.WebPart;

namespace Microsoft.SharePoint.WebPartPages
{
    public partial class XsltListViewWebPart
    {
        public Guid WebId { get; set; }
        public string ListName { get => ListId.ToString("B"); set => ListId = Guid.Parse(value); }
    }

    public partial class SPLimitedWebPartManager
    {
        SPList ListOf(XsltListViewWebPart part) => file.web.lists[part.ListId];

        /// <summary>A list view web part gets a hidden copy of the view that it names, or else of the default view.</summary>
        public void AddWebPart(WebPart webPart, string zoneId, int zoneIndex)
        {
            file.Edited();
            if (webPart is XsltListViewWebPart part)
            {
                var list = ListOf(part);
                var source = part.ViewGuid == null ? list.DefaultView : list.views[Guid.Parse(part.ViewGuid)];
                var copy = new SPView { list = list, Url = file.Url, Hidden = true, Scope = source.Scope };
                copy.SetViewXml(source.GetViewXml());
                part.ViewGuid = Caml.Braced(Farm.Added(list.views.items, copy).ID.ToString());
            }
            (webPart.zone, webPart.ZoneIndex) = (zoneId, zoneIndex);
            Farm.Added(file.webParts.items, webPart);
        }

        public void MoveWebPart(WebPart webPart, string zoneID, int zoneIndex)
        {
            file.Edited();
            (webPart.zone, webPart.ZoneIndex) = (zoneID, zoneIndex);
        }

        public void SaveChanges(WebPart webPart)
        {
            file.Edited();
            Saved.Save(webPart);
        }

        public void DeleteWebPart(WebPart webPart)
        {
            file.Edited();
            Farm.Removed(file.webParts.items, webPart);
            if (webPart is XsltListViewWebPart part) ListOf(part).views.Delete(Guid.Parse(part.ViewGuid));
        }

        /// <summary>The only class that it can load is the content editor.</summary>
        public WebPart ImportWebPart(XmlReader reader, out string errorMessage)
        {
            var root = XElement.Load(reader);
            var isKnown = root.ToString().Contains(nameof(ContentEditorWebPart));
            errorMessage = isKnown ? null : "Cannot import this Web Part.";
            return !isKnown ? null : new ContentEditorWebPart
            {
                xml = root.ToString(SaveOptions.DisableFormatting),
                ExportMode = System.Web.UI.WebControls.WebParts.WebPartExportMode.All,
            };
        }
    }
}
