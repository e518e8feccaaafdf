"""The words that headers and labels are made of, in the languages of Europe and Asia.

A phrase is written without its spaces. A word may stand under several ideas.
"""

WORDS = {
    # What a column is about
    "item": "item itm lineitem product prod article art part material matl matnr sku goods drug "
    "medicine plu spare component artikel produkt ware teil produit articulo producto articolo "
    "prodotto materiale produto artigo towar indeks zbozi vare tuote urun malzeme товар артикул "
    "номенклатура สินค้า วัสดุ พัสดุ อะไหล่ เวชภัณฑ์ 商品 产品 物料 品番 barang stokkodu cikk termek "
    "produs vyrobek tovar proizvod artikal izdelek vara nimike προϊον ειδος sanpham mathang 품목 "
    "상품 品名 produk waren medication medicament medicamento medikament farmaco obat dish plato "
    "menu merchandise mercadoria mercaderia insumo repuesto brg towaru produktu toode preke prece "
    "artikl roba varer товара товару товары продукт продукция препарат номенклатуры προιοντος "
    "ειδους hanghoa mahang tenhang masp 제품 품명 메뉴 자재 품번 產品 单品 货品 货号 药品 菜品 "
    "品项 製品 品目 メニュー منتج المنتج صنف الصنف کالا محصول פריט מוצר מקט उत्पाद เมนู book",
    "barcode": "ean upc gtin barcode isbn asin ndc nsn บาร์โค้ด บาร์โคด штрихкод barkod 条码 條碼 "
    "바코드",
    "brand": "brand model marke marque marca series ยี่ห้อ รุ่น style modelo modele modell marka merk "
    "merek бренд марка 品牌 브랜드 모델 型号",
    "group": "category cat group family class classification dept department segment subcategory "
    "gruppe kategorie categorie famille categoria familia grupo gruppo groep หมวด หมวดหมู่ กลุ่ม "
    "division subgroup kategori kategoria kategorija grupa skupina категория категорія группа nhom "
    "类别 分类 品类 類別 分類 カテゴリ 카테고리 분류 κατηγορια الفئة",
    "site": "site store shop warehouse whse wh whs plant branch location loc depot outlet dc "
    "facility center centre werk filiale standort lagerort magasin entrepot almacen tienda "
    "sucursal bodega magazzino negozio loja filial armazem magazijn winkel magazyn sklep склад "
    "magaza sube depo raktar depozit sklad prodejna butik gudang toko магазин สาขา คลัง คลังสินค้า "
    "โกดัง ร้าน cabang butikk myymala varasto uzlet филиал магазина cuahang chinhanh kho 门店 "
    "門市 店铺 仓库 倉庫 店舗 매장 지점 창고 καταστημα الفرع hospital",
    "supplier": "supplier vendor vend lieferant kreditor lifnr fournisseur proveedor fornitore "
    "fornecedor leverancier dostawca dodavatel leverantor поставщик ผู้ขาย ผู้จำหน่าย ผู้จัดจำหน่าย "
    "ซัพพลายเออร์ เจ้าหนี้ fourn tedarikci pemasok furnizor nhacungcap постачальник 供应商 供應商 "
    "仕入先 공급업체 المورد",
    "person": "customer cust client buyer member user employee cashier rep salesperson patient "
    "staff kunde kunden cliente klant klient клиент ลูกค้า พนักงาน สมาชิก ผู้เบิก gender age musteri "
    "vevo zakaznik kund asiakas pelanggan channel kanal canal canale kontrahent odbiorca debiteur "
    "manager owner salesman seller waiter vendedor vendeur verkaufer venditore verkoper sprzedawca "
    "mesero cajero empleado funcionario commercial comprador paciente kupac odberatel pirkejas "
    "pembeli konsumen kasir cari ragionesociale покупатель покупець клиента клієнт контрагент "
    "менеджер продавец πελατης khachhang makh nhanvien 客户 客戶 顾客 会员 用户 销售员 业务员 顧客 "
    "得意先 取引先 担当 고객 거래처 담당 عميل العميل مشتری לקוח ग्राहक",
    "place": "country city region state zip postal postcode address phone land pays pais ประเทศ "
    "จังหวัด wilayah ciudad cidade ville stadt citta kota sehir miasto город регион 城市 地区 区域 "
    "地域 지역",
    "order": "order ordered ord po purchaseorder auftrag bestellung bestell bestellt ebeln "
    "commande commandee pedido pedida orden ordine ordinata encomenda bestelling bestel besteld "
    "zamowienie zamowienia objednavka заказ заказа สั่ง สั่งซื้อ ใบสั่งซื้อ cde bedat siparis pesanan "
    "donhang замовлення 订单 訂單 注文 受注 주문",
    "document": "invoice invoiced inv transaction trans txn document doc ticket bill voucher batch "
    "lot serial basket rechnung rechnungs beleg bon facture factura fattura fatura factuur faktura "
    "เอกสาร บิล ใบเสร็จ ใบกำกับ dokument dokumentu documento albaran folio belegart fis "
    "comprobante boleta nota transaksi faktur paragon paragonu faktury doklad szamla racun чек "
    "чека документ накладная hoadon chungtu 单号 发票 伝票 전표 فاتورة الفاتورة transactie "
    "transaktion transaccion transacao transazione transakcja islem",
    "line": "line row index idx seq position pos unnamed record zeile ligne linea riga ลำดับ ลำดับที่",
    # What kind of value it holds
    "code": "code cd id no nr num number nbr ref reference key nummer numero codigo cod codice "
    "referencia kod код номер รหัส เลขที่ หมายเลข 编码 编号 clave kode kodu symbol nro kd sifra "
    "szam koodi kood kodas nomor ma κωδικος 代码 編號 編碼 代號 货号 コード 番号 코드 번호 رقم رمز "
    "كود کد קוד מקט",
    "name": "name description desc descr title text bezeichnung beschreibung kurztext maktx "
    "designation libelle nom descripcion nombre descrizione nome descricao omschrijving naam nazwa "
    "opis nazev benamning наименование название ชื่อ รายการ รายละเอียด 名称 nama adi nm megnevezes "
    "nev denumire naziv nimi nimetus navn namn pavadinimas nosaukums popis ad aciklama detalle "
    "назва найменування περιγραφη ονομα ten 名稱 品名 名 명 اسم نام שם नाम",
    "quantity": "quantity quantities qty qnty quant units pieces pcs count cnt menge anzahl stuck "
    "stueck stk quantite qte cantidad cant unidades quantita qta pezzi quantidade qtd qtde aantal "
    "hoeveelheid ilosc mnozstvi antal maara miktar adet количество колво จำนวน ปริมาณ 数量 bottles "
    "adedi miktari mennyiseg darab cantitate cantitatea kolicina pocet antall mangde kogus kiekis "
    "daudzums ποσοτητα кількість soluong kuantitas 수량 個数 uds jumlah noofunits numberofunits "
    "noofitems numberofitems piezas stuks stuckzahl sztuk liczba ks kpl kuantiti jml qt qtdade "
    "portions doses copies шт штук ксть брой sl 件数 销量 銷量 販売数 点数 "
    "개수 판매량 출고량 كمية الكمية تعداد مقدار כמות मात्रा anz кол porsi",
    "demand": "demand demanded sold issued issue usage used consumption consumed dispensed "
    "withdrawal offtake out outbound outward absatz verbrauch bedarf nachfrage abgang verkauft "
    "ausgang warenausgang entnahme demande consommation sortie vendue demanda consumo salida "
    "vendida domanda venduto venduta uscita scarico saida vraag verbruik afzet popyt расход спрос "
    "เบิก จ่าย ออก ความต้องการ ใช้ 销量 distributed rozchod wydanie uit uitgifte รายการจ่าย egreso "
    "keluar terjual cikis 出库 出庫 vendido vendus vendu venduti verkochte solgt sald myyty "
    "eladott prodano sprzedane sprzedana satilan pemakaian penggunaan permintaan dispensada "
    "продано реализовано 需求 消耗 銷量 출고 수요 consumida consumido consomme laku kiadas vydej "
    "видача списание",
    "sales": "sales sale selling sell retail verkauf verkaufs vk vente venta vendita vendite venda "
    "verkoop sprzedaz prodej продажи продажа ขาย ยอดขาย sprzedazy penjualan satis myynti salg "
    "forsaljning eladas vanzari prodaja prodeje продаж продажів πωλησεις jual 销售 銷售 販売 売上 "
    "판매 매출 مبيعات المبيعات فروش מכירות",
    "amount": "amount amt value val y wert valeur valor valore waarde ยอด",
    "price": "price mrp preis prix precio prezzo preco prijs cena pris цена ราคา 单价 fiyat fiyati "
    "harga egysegar pret hinta cijena kaina τιμη ціна dongia 単価 단가 价格 pu hrg hind cijene "
    "ceny cene giaban 單價 售价 價格 価格 가격 سعر السعر قیمت מחיר मूल्य prezzi",
    "cost": "cost cogs kosten ek einstandspreis cout costo coste custo kostprijs koszt "
    "себестоимость ต้นทุน ทุน ค่าใช้จ่าย pmp 成本 maliyet biaya стоимость 原価 원가",
    "money": "revenue turnover dollars usd eur euro gbp thb baht money tax vat discount profit "
    "margin freight umsatz betrag rabatt mwst montant ca importe importo omzet bedrag wartosc "
    "tutar tutari gelir ciro osszeg valoare belopp castka iznos αξια thanhtien 金額 금액 сумма "
    "выручка มูลค่า เงิน จำนวนเงิน บาท ภาษี ส่วนลด 金额 销售额 营业额 收入 利润 利益 pendapatan omset "
    "doanhthu doanhso ingresos receita faturamento imponibile ricavi omsetning omsattning ertek "
    "trzba przychody vrednost vrijednost ht ttc iva kdv rp rs inr vnd pln czk huf rub руб грн сума "
    "стойност вартість 銷售額 売上高 매출액 판매액 مبلغ المبلغ סכום",
    "stock": "stock inventory onhand soh qoh oh balance closing unrestricted bestand lager "
    "existencia inventario saldo giacenza estoque voorraad stan zapas остаток คงเหลือ คงคลัง สต็อก "
    "สต๊อก 库存 physique freiverwendbar labst ยอดคงเหลือ stok tonkho залишок 庫存 在庫 재고 sisa",
    "opening": "opening beginning initial anfangsbestand ยกมา broughtforward carriedforward bf "
    "vortrag saldoanterior ยกไป saldoawal stokawal inicial",
    "available": "available verfugbar disponible disponibile",
    "held": "reserved allocated committed blocked quarantine reserviert gesperrt reserve reservado "
    "impegnato gereserveerd จอง",
    "remark": "note notes comment remark bemerkung kommentar "
    "commentaire observaciones หมายเหตุ keterangan ket "
    "catatan observacao примечание 备注 備考 비고",
    "unit": "unit uom each per einheit unite unitaire unidad unitario หน่วย ต่อ satuan birim dvt "
    "jednostka 单位 單位 単位 단위",
    "pack": "pack package case carton box multiple casepack vpe gebinde verpackungseinheit "
    "colisage conditionnement embalaje confezione embalagem บรรจุ แพ็ค ลัง boxes roundingvalue "
    "rundungswert besteleenheid",
    "size": "size weight length width height gewicht poids peso ขนาด น้ำหนัก color colour farbe "
    "couleur ukuran talla taille",
    "volume": "volume cube cbm m3 space volumen ปริมาตร",
    "type": "type kind measure keyfigure typ tipo ประเภท belegart jenis tur loai тип вид 类型 類型 "
    "区分 구분",
    "movement": "movement mvt mvmt direction bewegungsart buchungsart bwart mouvement movimiento "
    "movimento debitcredit sollhaben shkzg inout sens operation operacion operacao operazione "
    "operacja action aktion accion muvelet mutasi mutatie pohyb hareket vorgang операция операція "
    "入出庫 出入库 입출고",
    "status": "status statut etat estado stato situacao статус สถานะ durum stav tila allapot 状态 "
    "狀態 상태 trangthai allapota estatus situacion stanje",
    "total": "計 계 tong acumulado усього "
    "total totals subtotal grandtotal sum summe gesamt gesamtsumme gesamtergebnis "
    "zwischensumme ergebnis insgesamt totaux soustotal totale totales totaal eindtotaal suma razem "
    "osszesen yhteensa totalt ialt spolu ukupno συνολο разом 合計 小计 小計 합계 geneltoplam "
    "aratoplam subtotale subtotaal celkem summa toplam итого всего รวม ยอดรวม รวมทั้งสิ้น รวมทั้งหมด "
    "ผลรวม 合计 总计 總計 総計 총계 소계 tongcong всього общо итог kokku sumtotal المجموع الاجمالي "
    "총합계 総合計 jumlah",
    "statistic": "average avg mean median stdev stddev ytd cumulative running durchschnitt "
    "mittelwert moyenne promedio เฉลี่ย ค่าเฉลี่ย สะสม",
    "spread": "stdev stddev sd deviation variance variability sigma abweichung",
    "driver": "promo promotion onpromotion holiday temperature temp weather wind rain clouds flag "
    "event season weekend rating humidity precipitation",
    "percent": "percent percentage pct rate prozent ร้อยละ",
    # Time
    "date": "date dt datetime timestamp ds datum fecha data dato tarih pvm budat buchungsdatum "
    "buchdat дата วันที่ วันเดือนปี วดป 日期 bedat eindt tanggal tarihi paivamaara ημερομηνια ngay "
    "日付 날짜 일자 tgl tarikh kuupaev paiva emision emissao 年月日 売上日 販売日 注文日 受注日 "
    "주문일 판매일 تاريخ التاريخ تاریخ תאריך दिनांक",
    "day": "day daily tag tage tagen jour dia giorno giorni dag dagen dni gun день дней วัน 日 일",
    "hour": "hour hrs stunde stunden heure hora ชั่วโมง",
    "week": "week weekly weekend wk kw woche wochen semaine semana settimana settimane weken "
    "tydzien неделя สัปดาห์ wks hafta minggu viikko vecka uke uge tyden тиждень 週 주차",
    "month": "month monthly mth monat monate monaten mois mes meses mese mesi maand maanden ay "
    "mesic manad bulan miesiac месяц เดือน mos monatlich mensuel mensual mensal mensile maned "
    "kuukausi honap mjesec mesec mesiac місяць thang μηνας 月份 年月 월 الشهر ماه 月",
    "year": "year yearly annual annum yr fy jahr annee an ano anio yil tahun anno jaar rok год ปี "
    "jahrlich jahres annuel anual annuo jaarlijks roczny rocznie vuosi ev godina рік ετος 年份 "
    "年度 연도 년도 السنة سال 年 년",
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
    "รายการรับ ingreso masuk 入库 入庫 giris nhap надходження 입고 入荷 restock restocked "
    "replenishment поступление прихід bevet bevetelezes prijem ingresso przyjecie",
    "delivery": "delivery delivered liefer lieferung geliefert livraison livre livree entrega "
    "consegna levering lever dostawy поставки ส่งมอบ ส่งของ",
    "shipped": "ship shipped shipping shipment dispatch dispatched versand expedition envio ส่ง "
    "fulfilled done gonderi spedizione wysylka verzend kirim 发货 出荷 배송",
    "sent": "sent placed raised released",
    "confirmation": "confirmation bestatigung",
    "purchase": "purchase purchased purchasing buy buying einkauf einkaufs achat compra acquisto "
    "inkoop zakup ซื้อ purch zakupu pembelian закупка 采购 進貨 进货 仕入 매입 alis kauf покупка "
    "beli comprada comprado compras",
    "planned": "forecast fcst budget plan planned scheduled expected promised due estimated eta "
    "predicted requested required confirmed prognose geplant soll termin prevue prevu prevision "
    "prevista previsto พยากรณ์ แผน กำหนด deadline etd eindt 预测 计划 予算 予測 계획 план прогноз "
    "pronostico previsao presupuesto ramalan peramalan prediksi tahmin prognoza",
    "actual": "actual real ist reelle reel effettiva จริง aktual realisasi факт 实际 実績 실적",
    "clerical": "recorded created updated modified entered printed export exported expiry "
    "expiration birth pay paid payment launch erfasst หมดอายุ signup join joined registration "
    "registered manufacture manufactured mfg vencimiento vencimento kadaluarsa",
    "created": "created creation angelegt",
    "posted": "posting posted pstng budat buchungsdatum buchdat",
    "returned": "return returned refund refunded credit reversal retoure ruckgabe gutschrift "
    "retour avoir devolucion devolucao reso возврат คืน รับคืน iade retur zwrot 退货 退貨 返品 "
    "반품 retourne retournee retourniert erstattet rembourse devuelto devuelta devolvido devolvida "
    "reembolsado rimborsato geretourneerd vraceno zwrocone dikembalikan возвращен 退款 返金 환불 "
    "notadecredito notadicredito creditnote creditmemo",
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
    "voorraadkosten magazynowania utrzymania skladovani хранения detention mantenimento เก็บรักษา "
    "จัดเก็บ",
    "ordering": "ordering setup passation",
    "shortage": "shortage stockout penalty fehlmengen rupture faltante ขาด ขาดแคลน outofstock "
    "unmet lost",
    "overflow": "overflow rented overstorage เช่า",
    "capacity": "capacity kapazitat capacite capacidad capacita capacidade ความจุ",
    "service": "fillrate service servicelevel servicegrad servicio servizio ระดับบริการ",
    "minimum": "minimum min mindest minimo minima minimale ขั้นต่ำ ต่ำสุด mini minimalny minimaal",
    "moq": "moq mindestbestellmenge mindestmenge minimumlotsize minlotsize mindestlosgrosse "
    "lottominimo",
    "maximum": "maximum max orderupto parlevel hochst maximal maximo massimo สูงสุด maxi maksymalny "
    "maximaal targetstock preferredstock",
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
