using System;
using System.Xml;
using System.Xml.Linq;
using StandIn;
using WebPart = System.Web.UI.WebControls.WebParts.WebPart;

namespace System.Web.UI.WebControls.WebParts
{
    public enum PersonalizationScope { User, Shared }
    public enum WebPartExportMode { None, All, NonSensitiveData }

    public partial class WebPart : IDisposable
    {
        internal string zone;
        /// <summary>What exporting it gives.</summary>
        internal string xml;

        public string Title { get; set; } = "";
        public int ZoneIndex { get; internal set; }
        public WebPartExportMode ExportMode { get; set; }

        public void Dispose() { }
    }
}

namespace Microsoft.SharePoint.WebPartPages
{
    public partial class XsltListViewWebPart : WebPart
    {
        public Guid ListId { get; set; }
        /// <summary>The ID of its hidden view, in braces.</summary>
        public string ViewGuid { get; set; }
    }

    public partial class ContentEditorWebPart : WebPart { }

    /// <summary>What stands for a web part whose class cannot be loaded.</summary>
    public partial class ErrorWebPart : WebPart
    {
        public string ErrorMessage { get; set; } = "The type could not be found or it is not registered as safe.";
    }

    public partial class SPLimitedWebPartCollection : Bag<WebPart> { }

    public partial class SPLimitedWebPartManager : Handle
    {
        internal SPFile file;

        internal SPLimitedWebPartManager() { }

        public SPWeb Web { get; internal set; }
        public SPLimitedWebPartCollection WebParts => file.webParts;

        public string GetZoneID(WebPart webPart) => webPart.zone;

        public void ExportWebPart(WebPart webPart, XmlWriter writer)
        {
            if (webPart.ExportMode == System.Web.UI.WebControls.WebParts.WebPartExportMode.None) throw new ArgumentException("The Web Part is not exportable.");
            XElement.Parse(webPart.xml).WriteTo(writer);
        }
    }
}
