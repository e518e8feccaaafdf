"""The words of stock keeping and purchasing, written as in vocabulary.py.

They count only in the files about stock, orders and events. In a demand file they say nothing.
"""

_RESERVED = (
    "reserved reservation allocated allocation alloc committed assigned picked earmarked "
    "reserviert reserve reservee reservado reservada comprometido asignado impegnato impegnata "
    "riservato prenotato gereserveerd zarezerwowane rezerwacja rezervovano reserverat rezerve "
    "резерв резерве зарезервировано จอง"
)
_SPOILED = (
    "unusable damaged damage broken defective defect faulty quarantine quarantined inspection "
    "insp qualityinspection qualityinsp qualitycontrol qc qa qi expired spoiled spoilt rejected "
    "scrap recalled unsellable unsaleable nonsellable unfulfillable nonconforming beschadigt "
    "defekt quarantane qualitatsprufung qualprufung abgelaufen ausschuss endommage abime "
    "defectueux quarantaine perime controlequalite danado averiado defectuoso cuarentena caducado "
    "vencido danneggiato difettoso quarantena scaduto danificado avariado quarentena beschadigd "
    "verlopen uszkodzone uszkodzony kwarantanna przeterminowane poskozeno skadad hasarli брак "
    "карантин просрочено ชำรุด เสียหาย กักกัน ของเสีย รอตรวจ หมดอายุแล้ว"
)
_BLOCKED = (
    "blocked hold onhold held restricted restricteduse unavailable gesperrt sperrbestand "
    "nichtfrei bloque bloquee bloqueado bloccato geblokkeerd zablokowane blokovano sparrad bloke "
    "заблокировано ระงับ อายัด"
)
_DISCONTINUED = (
    "discontinued discontinue disco obsolete eol endoflife phaseout phasedout phasingout inactive "
    "disabled delisted retired archived superseded donotorder donotreorder nolongersold auslauf "
    "auslaufartikel ausgelaufen ausgelistet inaktiv eingestellt arrete inactif findevie "
    "descatalogado descontinuado discontinuado obsoleto inactivo inattivo fuoriproduzione "
    "dismesso inativo uitlopend vervallen inactief wycofany nieaktywny vyrazeno utgatt pasif "
    "снят неактивен เลิกขาย เลิกผลิต เลิกจำหน่าย ยกเลิกการขาย ไม่ใช้งาน"
)
_ACTIVE = (
    "active enabled aktiv actif activo attivo ativo actief aktywny aktivni aktif активен ใช้งาน"
)
_SHUT = (
    "closed geschlossen ferme fermee cerrado cerrada chiuso chiusa fechado gesloten zamkniete "
    "uzavreno stangd kapali закрыт закрыто ปิด"
)
_SOLD_OUT = (
    "outofstock stockout stockouts oos soldout nostock ausverkauft fehlbestand nichtvorratig "
    "rupture rupturedestock epuise agotado sinstock roturadestock quiebredestock esaurito "
    "esgotado semestoque uitverkocht brakwmagazynie vyprodano slutilager stokyok нетвналичии "
    "ของหมด สินค้าหมด ขาดสต็อก ขาดสต๊อก หมดสต็อก"
)

HEADERS = {
    "reserved": _RESERVED,
    "outgoing": "outgoing onsalesorder onso opensalesorder opensalesorders auftragsbestand",
    "production": "production subcontract subcontracting component",
    "spoiled": _SPOILED,
    "blocked": _BLOCKED,
    "available": "free freetouse freestock unreserved unallocated atp availabletopromise avail "
    "frei freierbestand libre vrij beschikbaar dostepne disponivel доступно свободно พร้อมขาย",
    "unrestricted": "unrestricted unrestricteduse freiverwendbar labst sellable saleable usable "
    "good utilisationlibre libreutilizacion",
    "projected": "projected forecasted virtual position theorique previsionnel counted "
    "difference variance turns turnover cover coverage age aging excess surplus",
    "advice": "eoq economic suggested recommended proposed toorder break pallet layer increment "
    "default typical ideal optimal target norm bestellvorschlag",
    "ordered": "ordered bestellt bestellte commandee commandees pedida ordinata besteld заказано",
    "outstanding": "outstanding openqty openquantity qtyopen quantityopen "
    "stilltobedelivered tobedelivered balancedue duein qtydue dueqty quantitydue expectedqty "
    "expectedquantity offenemenge restmenge nochzuliefern resteralivrer restealivrer "
    "restearecevoir pendientederecibir daricevere nogteontvangen ค้างรับ",
    "awaited": "toreceive tobereceived awaiting awaited",
    "receipt": "recue recues recibida recibidas ricevuta recebida eingegangen",
    "planned": "arrives arriving",
    "stock": "inventoried",
    "document": "billed",
    "left": "remaining remainder left rest restant restante residuo resterend pozostalo",
    "expiry": "expiry expiration expires expire exp bestbefore useby bbd sled mhd verfall "
    "verfallsdatum ablaufdatum haltbarbis mindesthaltbarkeitsdatum peremption dlc dluo ddm "
    "caducidad vencimiento scadenza validade tht houdbaarheidsdatum vervaldatum waznosci "
    "expirace bastfore skt годендо หมดอายุ",
    "shelflife": "shelflife haltbarkeit gesamthaltbarkeit dureedevie dureedeconservation vidautil "
    "duratadiconservazione houdbaarheid trwalosc trvanlivost hallbarhet rafomru срокгодности "
    "อายุสินค้า อายุการเก็บ",
    "lot": "lot batch serial charge chargen lote lotto partij partia sarze партия ล็อต",
    "bin": "bin shelf rack aisle zone slot lpn palletid palletno handlingunit sloc lagerplatz "
    "regal fach emplacement ubicacion ubicazione locatie lokalizacja ячейка ชั้นวาง ที่เก็บ",
    "condition": "condition disposition quality zustand bestandsart qualite calidad สภาพ",
    "snapshot": "snapshot asof asat stichtag",
    "discontinued": _DISCONTINUED,
    "active": _ACTIVE,
    "shut": f"{_SHUT} complete completed deliverycompleted erledigt endlieferung",
    "deleted": "deletion deletionindicator loschkennzeichen",
    "lifecycle": "lifecycle lebenszyklus cycledevie ciclodevida ciclodivita levenscyclus",
    "successor": "replacedby replacement successor supersededby supersession followupmaterial "
    "nachfolger nachfolge nachfolgeartikel ersetztdurch remplacepar remplacant successeur "
    "reemplazadopor sustituidopor sucesor sostituitoda substituidopor vervangendoor opvolger "
    "zastapionyprzez nastepca nahrazeno ersattav замененна แทนที่ด้วย สินค้าทดแทน",
    "predecessor": "replaces supersedes predecessor vorganger vorgangerartikel predecesseur "
    "sustituyea reemplazaa sostituisce vervangt voorganger poprzednik",
    "alike": "sellslike similarto likeitem similaritem referenzartikel articlesimilaire "
    "articulosimilar ขายเหมือน",
    "policy": "policy reorderingpolicy wiederbeschaffungsverfahren politique politica beleid "
    "นโยบาย",
    "allowed": "allow allowed permitted accepted erlaubt autorise permitido consentito",
    "mov": "mov franco francodeport",
}
"""Terms in headers."""

EVENT_HEADERS = {
    "first": "from start starts starting begin begins first since von ab beginn startdatum anfang "
    "du debut desde inicio dal inizio de van vanaf begindatum od fran baslangic с начало начала "
    "ตั้งแต่ เริ่ม เริ่มต้น",
    "last": "to end ends ending until till through thru last finish bis ende enddatum au fin "
    "hasta al fine ate fim tot einde einddatum do bitis по конец окончания ถึง สิ้นสุด",
    "event": "event promotion promo campaign reason occasion holiday ereignis aktion anlass grund "
    "evenement motif evento promocion motivo promozione promocao gebeurtenis actie wydarzenie "
    "promocja udalost handelse etkinlik событие акция เหตุการณ์ กิจกรรม โปรโมชั่น โปรโมชัน",
    "factor": "factor multiplier faktor facteur coefficient fattore fator wspolczynnik "
    "коэффициент ตัวคูณ",
    "uplift": "uplift lift increase change effect impact steigerung hausse aumento incremento "
    "wzrost прирост เพิ่มขึ้น",
}
"""Terms in the headers of a list of events."""

STATES = {
    "not": "not no non nicht kein pas nao niet nie не ไม่",
    "partly": "partial partially partly part teilweise teilgeliefert partiel partielle "
    "partiellement parcial parcialmente parziale deels gedeeltelijk czesciowo частично บางส่วน",
    "spoiled": f"{_SPOILED} หมดอายุ",
    "blocked": _BLOCKED,
    "reserved": _RESERVED,
    "discontinued": _DISCONTINUED,
    "active": f"{_ACTIVE} current live new launch growth mature regular standard core seasonal "
    "stocked neu nouveau nuevo nuovo novo nieuw ใหม่",
    "good": "ok okay good available unrestricted usable sellable saleable free normal released "
    "approved passed instock onhand low lowstock reorder overstock overstocked frei "
    "freiverwendbar verfugbar gut disponible libre bon conforme bueno disponibile buono "
    f"disponivel beschikbaar vrij goed dostepny годен доступен ปกติ พร้อมขาย {_SOLD_OUT}",
    "coming": "intransit transit onorder incoming inbound unterwegs entransit entransito "
    "intransito emtransito onderweg wdrodze впути ระหว่างทาง",
    "open": "open pending outstanding ordered confirmed sent placed issued shipped late overdue "
    "delayed backordered backorder acknowledged purchaseorder toreceive pendingreceipt awaiting "
    "undelivered offen bestellt bestatigt ouvert ouverte encours confirme abierto pendiente "
    "aperto aberto pendente otwarte открыт ค้างรับ รอรับ processing inprocess unfulfilled enviado "
    "enviada expedie expediee spedito versendet versandt verzonden dikirim enproceso 已发货",
    "draft": "draft rfq rfqsent quotation quote entwurf brouillon borrador bozza rascunho concept "
    "черновик ร่าง quotationsent estimate proforma angebot kostenvoranschlag devis presupuesto "
    "cotizacion oferta preventivo offerta orcamento cotacao proposta offerte szkic roboczy robocza "
    "wycena nabidka koncept offert utkast kladde tilbud luonnos tarjous piszkozat ajanlat ciorna "
    "taslak teklif draf penawaran коммерческоепредложение ใบเสนอราคา เสนอราคา",
    "cancelled": "failed declined abgebrochen stornierung annullata annullert annulleret anulowany "
    "anulowana anulowano zruseno zrusena stornovano stornozva torolve anulat anulata makulerad "
    "peruttu iptal batal dibatalkan отменено отменена 取消 已取消 キャンセル 취소 주문취소 huy "
    "dahuy скасовано ακυρωθηκε ملغي otkazano stornat rechazado rechazada recusado rifiutato "
    "abgelehnt ditolak gagal fallido lemondva 交易关闭",
    "done": f"{_SHUT} complete completed received delivered done fulfilled fullybilled tobill "
    "pendingbill erledigt abgeschlossen geliefert erhalten recu recue livre livree solde soldee "
    "cloture recibido entregado completado ricevuto evaso consegnato recebido entregue ontvangen "
    "geleverd zrealizowane получен รับแล้ว รับครบ เสร็จสิ้น paid unpaid success successful finished "
    "pago pagado pagada pagato paye payee bezahlt betaald concluido concluida finalizado "
    "finalizada faturado aprovado completata completato termine terminee selesai lunas sukses "
    "berhasil dokonceno tamamlandi teslimedildi выполнен доставлен оплачен завершен 已完成 完成 "
    "完了 완료 배송완료 hoanthanh dagiao สำเร็จ",
}
"""Terms in the cells of a status column."""

MEASURES = {
    "piece": "pc pcs pce piece pieces ea each unit units nos kos kom st stk stck stück stuk "
    "stuks pz pza pzas pieza pezzi peça u ud uds un und unid unidad unidade unité szt ks kpl "
    "db buc adet шт ชิ้น อัน",
    "box": "box boxes bx cs case cases ctn carton cartons karton kartons krt kt kar caja cajas cj "
    "caixa cx caisse colis boîte scatola cartone doos kart koli kutu коробка кор กล่อง ลัง",
    "pack": "pack packs pk pck pkg pak paket packung paquet paquete pacote conf op opak bal "
    "уп упак แพ็ค",
    "dozen": "dozen dz doz dutzend douzaine docena dúzia โหล",
    "pallet": "pallet pal palette palet paleta",
    "kg": "kg kgs kilo кг กก",
    "g": "g gr gram",
    "litre": "l lt ltr litre liter",
    "metre": "m mtr metre meter",
}
"""Units of measure, and their spellings."""

STOCK_UNIT = (
    "stock base basis bas[ie]ca lager bme inventory invent primary voorraad magaz podstaw zaklad "
    "estoque almac temel ana.?birim базов склад หน่วยหลัก หน่วยฐาน หน่วยย่อย สต็อก"
)
"""Parts of the headers of quantities in the unit that stock is kept in, as patterns."""

EVENT_NAMES = {
    "soldout": _SOLD_OUT,
    "site": "factory works office fabrik usine fabrica fabbrica โรงงาน",
    "shut": f"{_SHUT} closure closures shut shutdown betriebsferien betriebsurlaub schliessung "
    "fermeture cierre chiusura encerramento sluiting zamkniecie ปิดทำการ หยุดทำการ",
}
"""Terms in the names of events."""

CHOICES = {
    "policy": {
        "min-max": "minmax minimummaximum maximumqty maximumquantity auffullenaufmaximalbestand "
        "qtemaximum cantmaxima",
        "fixed-lot": "fixedreorderqty fixedreorderquantity fixedorderquantity fixedorderqty "
        "fixedlotsize fixedquantity festebestellmenge festelosgrosse qtefixedecommande",
        "order-up-to": "basestock parlevel",
    },
    "unmet": {
        "backlog": "backorder backorders backordered wait ruckstand reliquat ค้างส่ง",
        "lost": "lostsale lostsales verloren perdu venteperdue ventaperdida",
    },
}
"""Whole cells that other systems write for a field's choices."""
