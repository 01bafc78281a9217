using System;
using System.Collections.Specialized;
using System.Linq;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    public partial class SPListCollection
    {
        /// <summary>A new list has its template's content type, Folder, and a default view.</summary>
        public Guid Add(string title, string description, string url, string featureId, int templateType, string docTemplateType)
        {
            Farm.Refuse(TryGetList(title) != null, "A list, survey, discussion board, or document library with the specified title already exists in this Web site.");
            Farm.Refuse(web.GetFolder(url).Exists, "The URL is in use.");
            var feature = Builder.ListFeatureOf(templateType);
            if (feature == Guid.Empty || (featureId != "" && Guid.Parse(featureId) != feature)) throw new ArgumentException("Invalid list template.");

            var list = Builder.AddList(web, new JsonObject { ["url"] = url, ["title"] = title, ["description"] = description, ["templateType"] = templateType });
            var isLibrary = list is SPDocumentLibrary;
            foreach (var id in new[] { isLibrary ? "0x0101" : "0x01", "0x0120" }) list.contentTypes.Add(web.AvailableContentTypes[new SPContentTypeId(id)]);
            var view = list.views.Add("AllItems", new() { "Title" }, "", 30, true, true, SPViewCollection.SPViewType.Html, false);
            view.Title = isLibrary ? "All Documents" : "All Items";
            view.Update();
            list.Update();
            return list.ID;
        }
    }

    public partial class SPList
    {
        public bool IsContentTypeAllowed(SPContentType ct) =>
            ct.Id.IsChildOf(new("0x0120")) || ct.Id.IsChildOf(new("0x0101")) == this is SPDocumentLibrary;

        public void Update()
        {
            var isLibrary = this is SPDocumentLibrary;
            Farm.Refuse(isLibrary && EnableAttachments, "Attachments are not allowed for Document Libraries and Surveys.");
            Farm.Refuse(!isLibrary && (EnableMinorVersions || ForceCheckout), "The list is not a document library.");
            Farm.Refuse(web.lists.items.Any(other => other != this && Farm.Same(other.title, title)), "A list with the specified title already exists in this Web site.");
            Saved.Save(this);
        }

        public void Delete()
        {
            Farm.Refuse(url.StartsWith("_catalogs/"), "This list cannot be deleted.");
            Farm.Removed(web.lists.items, this);
            web.files.RemoveAll(file => Farm.Within(file.Url, url));
            web.folders.RemoveAll(folder => Farm.Within(folder, url));
        }

        public Guid Recycle()
        {
            Delete();
            Farm.Recycled.Add(FullUrl);
            return Guid.NewGuid();
        }
    }

    public partial class SPViewCollection
    {
        public enum SPViewType { Html, Grid, Calendar, Chart, Gantt, Recurrence }

        /// <summary>The page is named after the view, with a number where that name is taken.</summary>
        public SPView Add(string strViewName, StringCollection strCollViewFields, string strQuery, uint iRowLimit, bool bPaged, bool bMakeViewDefault, SPViewType type, bool bPersonalView)
        {
            var stem = $"{list.url}/{(list is SPDocumentLibrary ? "Forms/" : "")}{strViewName}";
            var page = Enumerable.Range(0, 99).Select(number => $"{stem}{(number == 0 ? "" : number)}.aspx").First(url => !items.Any(one => Farm.Same(one.Url, url)));
            var view = new SPView
            {
                list = list, Title = strViewName, Url = page, Query = strQuery, RowLimit = iRowLimit, Paged = bPaged,
                DefaultView = bMakeViewDefault, Type = type.ToString().ToUpperInvariant(), PersonalView = bPersonalView,
            };
            foreach (var name in strCollViewFields) view.ViewFields.Add(name);
            items.Add(view);
            view.Update();
            return view;
        }

        public void Delete(Guid id) => Farm.Removed(items, this[id]);
    }

    public partial class SPViewFieldCollection
    {
        public void Add(string strField) => items.Add(strField);
        public void DeleteAll() => items.Clear();
    }

    public partial class SPView
    {
        /// <summary>Every list has these, though the stand-in's do not list them.</summary>
        static readonly string[] BaseFields = { "ID", "DocIcon", "LinkFilename", "LinkTitle", "Editor", "Author", "Created" };

        public string GetViewXml() => new XElement("View",
            new XElement("Query", Caml.Parse(Query)),
            new XElement("ViewFields", ViewFields.items.Select(name => Caml.Element("FieldRef", ("Name", name)))),
            Caml.Element("RowLimit", ("Paged", Paged)).With(RowLimit),
            Caml.Element("Toolbar", ("Type", ToolbarType)).With(Caml.Parse(Toolbar))).ToString(SaveOptions.DisableFormatting);

        public void SetViewXml(string viewXml)
        {
            var root = XElement.Parse(viewXml);
            string Inner(string name) => string.Concat(root.Elements(name).Nodes().Select(node => node.ToString(SaveOptions.DisableFormatting)));

            (Query, RowLimit, Paged) = (Inner("Query"), uint.Parse(Inner("RowLimit")), Farm.Same((string)root.Element("RowLimit").Attribute("Paged"), "TRUE"));
            (ToolbarType, Toolbar) = ((string)root.Element("Toolbar")?.Attribute("Type") ?? "Standard", Inner("Toolbar") is { Length: > 0 } caml ? caml : null);
            ViewFields.DeleteAll();
            foreach (var field in root.Elements("ViewFields").Elements()) ViewFields.Add((string)field.Attribute("Name"));
        }

        public void Update()
        {
            foreach (var name in ViewFields.items.Except(BaseFields))
                Farm.Refuse(!list.fields.ContainsField(name), $"Column '{name}' does not exist. It may have been deleted by another user.");
            foreach (var other in list.views.items.Where(other => DefaultView && other != this && other.DefaultView))
            {
                other.DefaultView = false;
                Saved.Save(other);
            }
            Saved.Save(this);
        }
    }
}
