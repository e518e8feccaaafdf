"""The words that headers and labels are made of, in English, Thai and the European languages.

A phrase is written without its spaces. A word may stand under several ideas.
"""

WORDS = {
    # What a column is about
    "item": "item itm lineitem product prod article art part material matl matnr sku goods drug "
    "medicine plu spare component artikel produkt ware teil produit articulo producto articolo "
    "prodotto materiale produto artigo towar indeks zbozi vare tuote urun malzeme товар артикул "
    "номенклатура สินค้า วัสดุ พัสดุ อะไหล่ เวชภัณฑ์ 商品 产品 物料 品番 barang stokkodu cikk termek "
    "produs vyrobek tovar proizvod artikal izdelek vara nimike προϊον ειδος sanpham mathang 품목 "
    "상품 品名 produk",
    "barcode": "ean upc gtin barcode isbn asin ndc nsn บาร์โค้ด บาร์โคด",
    "brand": "brand model marke marque marca series ยี่ห้อ รุ่น style",
    "group": "category cat group family class classification dept department segment subcategory "
    "gruppe kategorie categorie famille categoria familia grupo gruppo groep หมวด หมวดหมู่ กลุ่ม "
    "division subgroup kategori",
    "site": "site store shop warehouse whse wh whs plant branch location loc depot outlet dc "
    "facility center centre werk filiale standort lagerort magasin entrepot almacen tienda "
    "sucursal bodega magazzino negozio loja filial armazem magazijn winkel magazyn sklep склад "
    "magaza sube depo raktar depozit sklad prodejna butik gudang toko "
    "магазин สาขา คลัง คลังสินค้า โกดัง ร้าน cabang",
    "supplier": "supplier vendor vend lieferant kreditor lifnr fournisseur proveedor fornitore "
    "fornecedor leverancier dostawca dodavatel leverantor поставщик ผู้ขาย ผู้จำหน่าย "
    "ผู้จัดจำหน่าย ซัพพลายเออร์ เจ้าหนี้ fourn",
    "person": "customer cust client buyer member user employee cashier rep salesperson patient "
    "staff kunde kunden cliente klant klient клиент ลูกค้า พนักงาน สมาชิก ผู้เบิก gender age "
    "musteri vevo zakaznik kund asiakas pelanggan channel kanal canal canale "
    "kontrahent odbiorca debiteur manager owner",
    "place": "country city region state zip postal postcode address phone land pays pais ประเทศ "
    "จังหวัด wilayah",
    "order": "order ordered ord po purchaseorder auftrag bestellung bestell bestellt ebeln "
    "commande commandee pedido pedida orden ordine ordinata encomenda bestelling bestel besteld "
    "zamowienie zamowienia objednavka заказ заказа สั่ง สั่งซื้อ ใบสั่งซื้อ cde bedat",
    "document": "invoice invoiced inv transaction trans txn document doc ticket bill voucher "
    "batch lot serial basket rechnung rechnungs beleg bon facture factura fattura fatura factuur "
    "faktura เอกสาร บิล ใบเสร็จ ใบกำกับ dokument dokumentu documento albaran folio belegart fis",
    "line": "line row index idx seq position pos unnamed record zeile ligne linea riga ลำดับ ลำดับที่",
    # What kind of value it holds
    "code": "code cd id no nr num number nbr ref reference key nummer numero codigo cod codice "
    "referencia kod код номер รหัส เลขที่ หมายเลข 编码 编号 clave kode kodu symbol",
    "name": "name description desc descr title text bezeichnung beschreibung kurztext maktx "
    "designation libelle nom descripcion nombre descrizione nome descricao omschrijving naam "
    "nazwa opis nazev benamning наименование название ชื่อ รายการ รายละเอียด 名称 nama adi",
    "quantity": "quantity quantities qty qnty quant units pieces pcs count cnt menge anzahl stuck "
    "stueck stk quantite qte cantidad cant unidades quantita qta pezzi quantidade qtd qtde aantal "
    "hoeveelheid ilosc mnozstvi antal maara miktar adet количество колво จำนวน ปริมาณ 数量 bottles "
    "adedi miktari mennyiseg darab cantitate cantitatea kolicina pocet antall mangde kogus kiekis "
    "daudzums ποσοτητα кількість soluong kuantitas 수량 個数 "
    "uds jumlah noofunits numberofunits noofitems numberofitems",
    "demand": "demand demanded sold issued issue usage used consumption consumed dispensed "
    "withdrawal offtake out outbound outward absatz verbrauch bedarf nachfrage abgang verkauft "
    "ausgang warenausgang entnahme demande consommation sortie vendue demanda consumo salida "
    "vendida domanda venduto venduta uscita scarico saida vraag verbruik afzet popyt расход спрос "
    "เบิก จ่าย ออก ความต้องการ ใช้ 销量 distributed rozchod wydanie uit uitgifte รายการจ่าย "
    "egreso keluar terjual cikis 出库 出庫",
    "sales": "sales sale selling sell retail verkauf verkaufs vk vente venta vendita vendite "
    "venda verkoop sprzedaz prodej продажи продажа ขาย ยอดขาย sprzedazy penjualan satis",
    "amount": "amount amt value val y wert valeur valor valore waarde ยอด",
    "price": "price mrp preis prix precio prezzo preco prijs cena pris цена ราคา 单价 fiyat "
    "fiyati harga egysegar pret hinta cijena kaina τιμη ціна dongia 単価 단가 价格",
    "cost": "cost cogs kosten ek einstandspreis cout costo coste custo kostprijs koszt "
    "себестоимость ต้นทุน ทุน ค่าใช้จ่าย pmp 成本",
    "money": "revenue turnover dollars usd eur euro gbp thb baht money tax vat discount profit "
    "margin freight umsatz betrag rabatt mwst montant ca importe importo omzet bedrag wartosc "
    "tutar tutari gelir ciro osszeg valoare belopp castka iznos αξια thanhtien 金額 금액 "
    "сумма выручка มูลค่า เงิน จำนวนเงิน บาท ภาษี ส่วนลด 金额 销售额 营业额 收入 利润 利益",
    "stock": "stock inventory onhand soh qoh oh balance closing unrestricted bestand lager "
    "existencia inventario saldo giacenza estoque voorraad stan zapas остаток คงเหลือ คงคลัง "
    "สต็อก สต๊อก 库存 physique freiverwendbar labst ยอดคงเหลือ",
    "opening": "opening beginning initial anfangsbestand ยกมา broughtforward carriedforward bf "
    "vortrag saldoanterior ยกไป",
    "available": "available verfugbar disponible disponibile",
    "held": "reserved allocated committed blocked quarantine reserviert gesperrt reserve "
    "reservado impegnato gereserveerd จอง",
    "remark": "note notes comment remark bemerkung kommentar commentaire observaciones หมายเหตุ",
    "unit": "unit uom each per einheit unite unitaire unidad unitario หน่วย ต่อ",
    "pack": "pack package case carton box multiple casepack vpe gebinde verpackungseinheit "
    "colisage conditionnement embalaje confezione embalagem บรรจุ แพ็ค ลัง boxes roundingvalue "
    "rundungswert besteleenheid",
    "size": "size weight length width height gewicht poids peso ขนาด น้ำหนัก color colour farbe "
    "couleur ukuran talla taille",
    "volume": "volume cube cbm m3 space volumen ปริมาตร",
    "type": "type kind measure keyfigure typ tipo ประเภท belegart",
    "movement": "movement mvt mvmt direction bewegungsart buchungsart bwart mouvement movimiento "
    "movimento debitcredit sollhaben shkzg inout sens",
    "status": "status statut etat estado stato situacao статус สถานะ durum stav tila allapot",
    "total": "total totals subtotal grandtotal sum summe gesamt gesamtsumme gesamtergebnis "
    "zwischensumme ergebnis insgesamt totaux soustotal totale totales totaal eindtotaal suma razem "
    "osszesen yhteensa totalt ialt spolu ukupno συνολο разом 合計 小计 小計 합계 geneltoplam "
    "aratoplam subtotale subtotaal "
    "celkem summa toplam итого всего รวม ยอดรวม รวมทั้งสิ้น รวมทั้งหมด ผลรวม 合计",
    "statistic": "average avg mean median stdev stddev ytd cumulative running durchschnitt "
    "mittelwert moyenne promedio เฉลี่ย ค่าเฉลี่ย สะสม",
    "spread": "stdev stddev sd deviation variance variability sigma abweichung",
    "driver": "promo promotion onpromotion holiday temperature temp weather wind rain clouds "
    "flag event season "
    "weekend rating",
    "percent": "percent percentage pct rate prozent ร้อยละ",
    # Time
    "date": "date dt datetime timestamp ds datum fecha data dato tarih pvm budat buchungsdatum "
    "buchdat дата วันที่ วันเดือนปี วดป 日期 bedat eindt tanggal tarihi paivamaara ημερομηνια ngay 日付 "
    "날짜 일자",
    "day": "day daily tag tage tagen jour dia giorno giorni dag dagen dni gun день дней วัน",
    "hour": "hour hrs stunde stunden heure hora ชั่วโมง",
    "week": "week weekly weekend wk kw woche wochen semaine semana settimana settimane weken "
    "tydzien неделя สัปดาห์ wks",
    "month": "month monthly mth monat monate monaten mois mes meses mese mesi maand maanden "
    "ay mesic manad bulan miesiac месяц เดือน mos monatlich mensuel mensual mensal mensile",
    "year": "year yearly annual annum yr fy jahr annee an ano anio yil tahun anno jaar rok год ปี "
    "jahrlich jahres annuel anual annuo jaarlijks roczny rocznie",
    "period": "period periode periodo okres период งวด",
    "pc_date": "time hour minute weekday dow dayofweek quarter qtr uhrzeit zeit stunde wochentag "
    "quartal heure hora ora เวลา ไตรมาส wday hrs ชั่วโมง",
    "working": "working work business workday arbeitstage werktage ouvres ouvrables habiles "
    "laborables lavorativi uteis werkdagen ทำการ",
    # Which of several
    "receipt": "receipt received receiving receive recv rcvd recd gr grn goodsreceipt arrival "
    "arrived in inbound inward wareneingang wareneingangs eingang eingangs zugang erhalten "
    "reception recu entree recepcion recibido entrada ricevimento ricezione carico entrata "
    "recebimento ontvangst ontvangen przyjecia приход поступления รับ ได้รับ ata recep przychod "
    "รายการรับ ingreso masuk 入库 入庫",
    "delivery": "delivery delivered liefer lieferung geliefert livraison livre livree entrega "
    "consegna levering lever dostawy поставки ส่งมอบ ส่งของ",
    "shipped": "ship shipped shipping shipment dispatch dispatched versand expedition envio ส่ง "
    "fulfilled done",
    "sent": "sent placed raised released",
    "confirmation": "confirmation bestatigung",
    "purchase": "purchase purchased purchasing buy buying einkauf einkaufs achat compra acquisto "
    "inkoop zakup ซื้อ purch zakupu",
    "planned": "forecast fcst budget plan planned scheduled expected promised due estimated eta "
    "predicted requested required confirmed prognose geplant soll termin prevue prevu prevision "
    "prevista previsto พยากรณ์ แผน กำหนด deadline etd eindt",
    "actual": "actual real ist reelle reel effettiva จริง",
    "clerical": "recorded created updated modified entered printed export exported expiry "
    "expiration birth pay paid payment launch erfasst หมดอายุ",
    "created": "created creation angelegt",
    "posted": "posting posted pstng budat buchungsdatum buchdat",
    "returned": "return returned refund refunded credit reversal retoure ruckgabe gutschrift "
    "retour avoir devolucion devolucao reso возврат คืน รับคืน",
    "adjusted": "adjustment adjust transfer scrap scrapped writeoff damaged rejected umlagerung "
    "inventur ajuste ปรับปรุง โอน",
    "cancelled": "cancelled canceled cancel void voided deleted storno storniert annule annulee "
    "cancelado cancelada anulado anulada annullato geannuleerd anulowane отменен ยกเลิก",
    "open": "open pending outstanding draft intransit transit incoming pipeline notreceived "
    "notdelivered undelivered offen offene ouvert encours abierto pendiente aperto aberto pendente "
    "ค้างรับ รอรับ",
    # Item facts
    "lead": "lead leadtime lt deliverytime lieferzeit wiederbeschaffungszeit wbz planlieferzeit "
    "delai plazo tiempodeentrega tempodiconsegna prazo levertijd czasdostawy เวลานำ ระยะเวลานำ "
    "ระยะเวลาส่ง ระยะเวลาจัดส่ง ระยะเวลารอ ลีดไทม์ delivtime plifz",
    "review": "review reviewed bestellrhythmus รอบทบทวน",
    "cycle": "cycle interval frequency every zyklus intervall frequence frecuencia รอบ",
    "holding": "holding carrying storage lagerkosten lagerhaltung possession stockage "
    "almacenamiento almacenaje mantenimiento armazenagem armazenamento stoccaggio opslag "
    "voorraadkosten magazynowania utrzymania skladovani хранения detention mantenimento "
    "เก็บรักษา จัดเก็บ",
    "ordering": "ordering setup passation",
    "shortage": "shortage stockout penalty fehlmengen rupture faltante ขาด ขาดแคลน outofstock "
    "unmet lost",
    "overflow": "overflow rented overstorage เช่า",
    "capacity": "capacity kapazitat capacite capacidad capacita capacidade ความจุ",
    "service": "fillrate service servicelevel servicegrad servicio servizio ระดับบริการ",
    "minimum": "minimum min mindest minimo minima minimale ขั้นต่ำ ต่ำสุด mini minimalny minimaal",
    "moq": "moq mindestbestellmenge mindestmenge minimumlotsize minlotsize mindestlosgrosse "
    "lottominimo",
    "maximum": "maximum max orderupto parlevel hochst maximal maximo massimo สูงสุด maxi "
    "maksymalny maximaal targetstock preferredstock",
    "threshold": "safety reorder rop point sicherheits melde securite seguridad buffer",
    "level": "level niveau nivel livello ระดับ",
    "onorder": "onorder bestellbestand encommande onpo onpurchorder onpurchaseorder inbestelling "
    "ordinato zamowione pendientederecibir",
    "backlog": "backlog backorder backordered ruckstand reliquat ค้างส่ง pendientedeservir",
    "last": "last previous letzte dernier derniere ultimo ultima ล่าสุด ly lag",
    # Words that only look like one of those above
    "other": "production produktion produccion produzione produksi productivity",
    # Words that say nothing
    "": "fiscal of the to by on at for and de del della di du des d da do la le der am pro en net "
    "current standard grand all general calendar ending starting start end kg ที่ ของ การ ทั้งหมด "
    "variant",
}
