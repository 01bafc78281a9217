using System;
using System.Linq;
using System.Text;
using System.Text.Json.Nodes;
using System.Web.UI.WebControls.WebParts;
using Microsoft.SharePoint;
using Microsoft.SharePoint.WebPartPages;

namespace StandIn
{
    /// <summary>A dump has no file's bytes, so each is made from its name and what the dump says is in it. Its hash is not taken from the dump.</summary>
    public static partial class Builder
    {
        static string PlainContent(string path) => $"The content of {Farm.LeafOf(path.Replace('\\', '/'))}";

        /// <summary>Adds a file, or replaces its bytes.</summary>
        public static SPFile PutFile(SPWeb web, string url, byte[] content)
        {
            var file = web.GetFile(url);
            if (!file.Exists) web.files.Add(file);
            file.content = content;
            return file;
        }

        static SPFile PutText(SPWeb web, string url, string text) => PutFile(web, url, Encoding.UTF8.GetBytes(text));

        static void AddFiles(SPWeb web, JsonNode node)
        {
            foreach (var provisioned in node.All("files"))
            {
                var file = PutText(web, provisioned.Text("url"), PlainContent(provisioned.Text("source") ?? provisioned.Text("url")));
                file.isItem = provisioned.Text("type") != "Ghostable";
                if (provisioned.Text("source") is string source) file.Properties["vti_setuppath"] = $@"Features\{source}";
                foreach (var (key, value) in provisioned.Pairs("properties")) file.Properties[key] = value;
            }
            foreach (var file in node.All("templateFiles")) PutFile(web, file.Text("url"), Documents.Word(file));
            foreach (var file in node.All("formTemplates")) PutFile(web, file.Text("url"), Documents.FormTemplate(file));
            foreach (var file in node.All("forms")) PutText(web, file.Text("url"), Documents.Form(file));
            foreach (var file in node.All("dataConnections")) PutText(web, file.Text("url"), Documents.Connection(file));
            if (!web.GetFile("default.aspx").Exists) PutText(web, "default.aspx", "<%@ Page %>").Properties["vti_setuppath"] = @"SiteTemplates\STS\default.aspx";
            foreach (var part in node.All("webParts")) AddWebPart(web, part);
        }

        static void AddWebPart(SPWeb web, JsonNode node)
        {
            var page = web.GetFile(node.Text("page"));
            if (!page.Exists) page = PutText(web, page.Url, "<%@ Page %>");
            WebPart part;
            if (node.Text("list") is string url)
            {
                var list = web.GetList(url);
                var view = AddView(list, node["view"], page.Url);
                view.Hidden = true;
                part = new XsltListViewWebPart { ListId = list.ID, ViewGuid = Caml.Braced(view.ID.ToString()) };
            }
            else
            {
                part = node.Text("type") == typeof(ErrorWebPart).FullName ? new ErrorWebPart() : new ContentEditorWebPart();
                part.xml = node.Text("xml");
                part.ExportMode = part.xml == null ? WebPartExportMode.None : WebPartExportMode.All;
            }
            (part.Title, part.zone, part.ZoneIndex) = (node.Text("title"), node.Text("zone") ?? "Main", node.Number("order") ?? 0);
            page.webParts.items.Add(part);
        }
    }
}
