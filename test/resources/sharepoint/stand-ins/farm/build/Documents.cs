using System;
using System.IO;
using System.IO.Compression;
using System.Linq;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using static StandIn.Caml;

namespace StandIn
{
    /// <summary>The smallest files of each format that hold what a dump says of them.</summary>
    static class Documents
    {
        static readonly XNamespace W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
        static readonly XNamespace Udc = "http://schemas.microsoft.com/office/infopath/2006/udc";
        static readonly XNamespace Xsf = "http://schemas.microsoft.com/office/infopath/2003/solutionDefinition";

        static byte[] Bytes(XElement root) => Encoding.UTF8.GetBytes(root.ToString(SaveOptions.DisableFormatting));

        /// <summary>Stored and without a time, so that its hash is the same everywhere.</summary>
        internal static byte[] Word(JsonNode file)
        {
            var controls = file.All("bindings").Select(binding => new XElement(W + "sdt", new XElement(W + "sdtPr", new XElement(W + "dataBinding",
                new XAttribute(W + "prefixMappings", $"xmlns:ns0='http://schemas.microsoft.com/office/2006/metadata/properties' xmlns:ns3='{binding.Text("boundTo")}'"),
                new XAttribute(W + "xpath", $"/ns0:properties[1]/documentManagement[1]/ns3:{binding.Text("field")}[1]")))));
            var text = new XElement(W + "p", new XElement(W + "r", new XElement(W + "t", Farm.LeafOf(file.Text("url")))));
            var document = new XElement(W + "document", new XAttribute(XNamespace.Xmlns + "w", W), new XElement(W + "body", text, controls));
            var stream = new MemoryStream();
            using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
            {
                foreach (var (name, root) in new[] { ("[Content_Types].xml", new XElement("Types")), ("word/document.xml", document) })
                {
                    var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                    (entry.LastWriteTime, entry.ExternalAttributes) = (new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero), 0);
                    using var part = entry.Open();
                    part.Write(Bytes(root));
                }
            }
            var bytes = stream.ToArray();
            // The central directory names the system that made the file.
            for (var at = 0; at < bytes.Length - 6; at++) if (BitConverter.ToUInt32(bytes, at) == 0x02014b50) bytes[at + 5] = 0;
            return bytes;
        }

        /// <summary>A cabinet of one file in one uncompressed block.</summary>
        internal static byte[] FormTemplate(JsonNode file)
        {
            var manifest = Bytes(Element(Xsf + "xDocumentClass", ("solutionVersion", file.Text("solutionVersion")), ("name", file.Text("solutionName"))));
            var name = Encoding.ASCII.GetBytes("manifest.xsf\0");
            var (filesAt, dataAt) = (44, 60 + name.Length);
            var stream = new MemoryStream();
            var writer = new BinaryWriter(stream);
            void Longs(params int[] values) => Array.ForEach(values, writer.Write);
            void Shorts(params int[] values) => Array.ForEach(values, value => writer.Write((ushort)value));

            Longs(0x4643534d, 0, dataAt + 8 + manifest.Length, 0, filesAt, 0);
            Shorts(0x0103, 1, 1, 0, 0, 0);
            Longs(dataAt);
            Shorts(1, 0);
            Longs(manifest.Length, 0);
            Shorts(0, 0x21, 0, 0);
            writer.Write(name);
            Longs(0);
            Shorts(manifest.Length, manifest.Length);
            writer.Write(manifest);
            return stream.ToArray();
        }

        internal static string Form(JsonNode file)
        {
            var link = Element("x", ("name", file.Text("solutionName")), ("solutionVersion", file.Text("solutionVersion")), ("productVersion", "15.0.0.0"), ("href", file.Text("href")));
            return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?><?mso-infoPathSolution {string.Join(" ", link.Attributes())}?>"
                + "<?mso-application progid=\"InfoPath.Document\"?><myFields><Amount>what the user filled in</Amount></myFields>";
        }

        /// <summary>With the blank placeholders that InfoPath writes.</summary>
        internal static string Connection(JsonNode file)
        {
            XElement Part(string name, JsonNode holder, string field, params (string, object)[] attributes) => Element(Udc + name, attributes).With(holder.Text(field));
            XElement[] Service(JsonNode command) =>
                new[] { Part("ServiceUrl", command, "serviceUrl", ("UseFormsServiceProxy", command.Text("useFormsServiceProxy"))), Part("SoapAction", command, "soapAction") };

            var (select, update, sso, login) = (file["select"], file["update"], file["sso"], file["explicit"]);
            var root = Element(Udc + "DataSource", ("MajorVersion", 2), ("MinorVersion", 0)).With(
                new XAttribute(XNamespace.Xmlns + "udc", Udc), Part("Name", file, "name"), Part("Description", file, "description"),
                Element(Udc + "Type", ("Type", file.Text("type"))).With(Element(Udc + "SubType", ("Type", file.Text("subType") ?? ""))),
                Element(Udc + "ConnectionInfo", ("Purpose", file.Text("purpose")), ("AltDataSource", file.Text("altDataSource") ?? "")).With(
                    Part("WsdlUrl", file, "wsdlUrl"),
                    new XElement(Udc + "SelectCommand", Part("ListId", select, "listId"), Part("WebUrl", select, "webUrl"),
                        Part("ConnectionString", select, "connectionString"), Service(select), Part("Query", select, "query")),
                    new XElement(Udc + "UpdateCommand", Service(update), Part("Submit", update, "submit"),
                        new XElement(Udc + "FileName", update.Text("fileName") ?? "Specify a filename or formula"),
                        Part("FolderName", update, "folderName", ("AllowOverwrite", update.Flag("allowOverwrite") is bool flag ? (flag ? "1" : "0") : ""))),
                    sso == null && login == null ? null : new XElement(Udc + "Authentication",
                        sso == null ? null : Element(Udc + "SSO", ("AppId", sso.Text("appId")), ("CredentialType", sso.Text("credentialType"))),
                        login == null ? null : Element(Udc + "UseExplicit", ("CredentialType", login.Text("credentialType")))
                            .With(Part("UserId", login, "userId"), Part("Password", login, "password")))));
            return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<?MicrosoftWindowsSharePointServices ContentTypeID=\"0x010100B4CBD48E029A4ad8B62CB0E41868F2B0\"?>\r\n" + root;
        }
    }
}
